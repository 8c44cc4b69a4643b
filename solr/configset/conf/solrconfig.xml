<?xml version="1.0" encoding="UTF-8"?>
<!-- docs/solr-fields.md shows how an application calls the handlers. -->
<config>
  <luceneMatchVersion>9.0</luceneMatchVersion>
  <schemaFactory class="ClassicIndexSchemaFactory"/>

  <indexConfig>
    <!-- A search looks each word up in each segment, and a larger buffer makes fewer of them. -->
    <ramBufferSizeMB>${bibmill.ramBufferMB:128}</ramBufferSizeMB>
  </indexConfig>

  <!-- Searchers see nothing of a load until its one commit. The timed commits only keep the log short. -->
  <updateHandler class="solr.DirectUpdateHandler2">
    <updateLog/>
    <autoCommit>
      <maxTime>${solr.autoCommit.maxTime:60000}</maxTime>
      <openSearcher>false</openSearcher>
    </autoCommit>
  </updateHandler>

  <query>
    <!-- A cached filter takes a bit for each document of the shard, so a count would not bound the memory. -->
    <filterCache maxRamMB="${bibmill.filterCacheMB:128}" autowarmCount="0"/>
    <queryResultCache maxRamMB="16" autowarmCount="0"/>
    <!-- Solr cannot weigh documents. They have about a kilobyte each, on a shard of any size. -->
    <documentCache size="1024"/>
    <queryResultWindowSize>20</queryResultWindowSize>
  </query>

  <requestDispatcher>
    <httpCaching never304="true"/>
  </requestDispatcher>

  <!-- A document that is posted without a `work_group` is a group of its own. -->
  <updateRequestProcessorChain name="grouped" default="true">
    <processor class="solr.CloneFieldUpdateProcessorFactory">
      <str name="source">bbid</str>
      <str name="dest">work_group</str>
    </processor>
    <processor class="solr.FirstFieldValueUpdateProcessorFactory">
      <str name="fieldName">work_group</str>
    </processor>
    <processor class="solr.DistributedUpdateProcessorFactory"/>
    <processor class="solr.RunUpdateProcessorFactory"/>
  </updateRequestProcessorChain>

  <initParams path="/select,/search,/find,/suggest,/spell">
    <lst name="defaults">
      <str name="echoParams">none</str>
      <str name="expandMacros">false</str>
      <str name="df">aliases_name</str>
      <!-- Word by word, so that one word can match the title and the next the author. -->
      <str name="sow">true</str>
      <str name="sort">score desc, prominence desc, bbid asc</str>
    </lst>
  </initParams>

  <!-- An author outweighs a title word, so that "hobbit tolkien" is his book before a book on both. -->
  <initParams path="/search,/find">
    <lst name="defaults">
      <str name="qf">
        creators_search^12 main_search^11 authors_search^9 aliases_name^9 aliases_search^7 other_titles_search^5
        subjects_search^4 series_search^4
        stemmed_eng^3 stemmed_ger^3 stemmed_fre^3 stemmed_spa^3 stemmed_por^3 compound_ends^2
        publishers_search^2 disambiguation_search^2 extras_search^2 notes_search identifiers_value
      </str>
    </lst>
  </initParams>

  <!-- These two take what the user typed in `text` or in `q`. Without `q`, edismax runs `q.alt`. Without
       either, it runs `blank`. -->
  <initParams path="/search,/suggest">
    <lst name="defaults">
      <str name="defType">edismax</str>
      <str name="mm">100%</str>
      <str name="q.op">AND</str>
      <str name="uf">-*</str>
      <str name="text"/>
      <str name="q"/>
      <str name="q.alt">{!bool should=$words should=$phrase should=$whole}</str>
      <str name="words">{!edismax q.alt=$blank bq='' v=$text}</str>
      <str name="phrase">({!field f=aliases_name v=$text})^=20</str>
      <str name="fl">bbid,type,name,disambiguation,authors,year,status,score</str>
    </lst>
  </initParams>

  <requestHandler name="/search" class="solr.SearchHandler">
    <lst name="defaults">
      <str name="blank">*:*</str>
      <str name="whole">{!maxscore q.op=OR}({!field f=whole_name v=$text})^=4000 ({!field f=whole_alias v=$text})^=3000
        ({!field f=identifiers_value v=$text})^=2000 ({!field f=bbid v=$text})^=2000
        ({!field f=identifiers_invalid v=$text})^=600 ({!field f=whole_topic v=$text})^=500</str>
      <str name="bq">({!field f=aliases_name v=$q})^=20</str>
      <str name="bq">{!maxscore q.op=OR}({!field f=whole_name v=$q})^=4000 ({!field f=whole_alias v=$q})^=3000
        ({!field f=identifiers_value v=$q})^=2000 ({!field f=whole_topic v=$q})^=500</str>
    </lst>
  </requestHandler>

  <requestHandler name="/suggest" class="solr.SearchHandler">
    <lst name="defaults">
      <str name="blank">-*:*</str>
      <str name="qf">aliases_autocomplete</str>
      <str name="whole">{!maxscore q.op=OR}({!field f=whole_name v=$text})^=4000 ({!field f=whole_alias v=$text})^=3000</str>
      <str name="bq">({!field f=aliases_name v=$q})^=20</str>
      <str name="bq">{!maxscore q.op=OR}({!field f=whole_name v=$q})^=4000 ({!field f=whole_alias v=$q})^=3000</str>
    </lst>
  </requestHandler>

  <!-- Solr's own syntax with the weights of /search, for the queries that pipeline/search writes. -->
  <requestHandler name="/find" class="solr.SearchHandler"/>

  <!-- Solr's own syntax, and BookBrainz's queries. Those expect `aliases_search` to match a part of a word. -->
  <requestHandler name="/select" class="solr.SearchHandler">
    <lst name="defaults">
      <str name="bq">({!field f=whole_name v=$q})^=100</str>
      <str name="f.aliases_search.qf">aliases_name main_search aliases_autocomplete^0.5</str>
    </lst>
  </requestHandler>

  <requestHandler name="/spell" class="solr.SearchHandler">
    <lst name="defaults">
      <str name="defType">edismax</str>
      <str name="qf">aliases_name authors_search</str>
      <str name="mm">100%</str>
      <str name="uf">-*</str>
      <str name="rows">0</str>
      <str name="spellcheck">true</str>
      <str name="spellcheck.count">20</str>
      <str name="spellcheck.alternativeTermCount">10</str>
      <str name="spellcheck.extendedResults">true</str>
      <str name="spellcheck.collate">true</str>
      <str name="spellcheck.collateExtendedResults">true</str>
      <str name="spellcheck.maxCollationTries">10</str>
    </lst>
    <arr name="last-components">
      <str>spellcheck</str>
    </arr>
  </requestHandler>

  <searchComponent name="spellcheck" class="solr.SpellCheckComponent">
    <str name="queryAnalyzerFieldType">words</str>
    <lst name="spellchecker">
      <str name="name">default</str>
      <str name="classname">solr.DirectSolrSpellChecker</str>
      <str name="field">aliases_name</str>
      <int name="minPrefix">0</int>
      <int name="minQueryLength">3</int>
      <int name="maxQueryLength">40</int>
    </lst>
  </searchComponent>

  <requestHandler name="/browse" class="solr.SearchHandler">
    <lst name="defaults">
      <str name="echoParams">none</str>
      <str name="expandMacros">false</str>
      <str name="terms">true</str>
      <str name="terms.sort">index</str>
    </lst>
    <arr name="components">
      <str>terms</str>
    </arr>
  </requestHandler>
</config>
