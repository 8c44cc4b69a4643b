<?xml version="1.0" encoding="UTF-8"?>
<solr>
  <solrcloud>
    <str name="host">127.0.0.1</str>
    <int name="hostPort">${jetty.port}</int>
    <str name="hostContext">solr</str>
    <!-- After a crash, the next start waits this long for the dead session to expire. -->
    <int name="zkClientTimeout">10000</int>
  </solrcloud>
</solr>
