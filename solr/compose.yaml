# Solr in Docker, in place of `bibmill solr start`. See docs/solr.md.
services:
  solr:
    image: solr:9.10.1
    command: ["solr-foreground", "-c"]
    environment:
      SOLR_MODULES: analysis-extras
      SOLR_HEAP: 2g
    ports:
      - "127.0.0.1:8983:8983"
    volumes:
      - data:/var/solr
    restart: unless-stopped

volumes:
  data:
