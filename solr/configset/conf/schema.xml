<?xml version="1.0" encoding="UTF-8"?>
<!-- One document an entity, as pipeline/search/document.py makes it. docs/solr-fields.md describes the fields. -->
<schema name="bibmill" version="1.6">
  <uniqueKey>bbid</uniqueKey>

  <!-- A match scores the weight of its field and nothing else. Word statistics would differ from shard to shard and
       from tenant to tenant, and would let a rare stem outrank an exact word. `prominence` breaks the ties. -->
  <similarity class="solr.BooleanSimilarityFactory"/>

  <field name="_version_" type="long"/>
  <field name="digest" type="long"/>
  <field name="bbid" type="facet" stored="true" required="true"/>

  <!-- Shown -->
  <field name="name" type="shown"/>
  <field name="disambiguation" type="shown"/>

  <!-- Filtered and counted -->
  <field name="type" type="facet" required="true"/>
  <field name="status" type="facet"/>
  <field name="format" type="facet"/>
  <field name="year" type="int" indexed="true"/>
  <field name="language" type="facet" multiValued="true"/>
  <field name="source" type="facet" multiValued="true"/>
  <field name="subject" type="facet" multiValued="true"/>
  <field name="publisher" type="facet" multiValued="true"/>
  <field name="unnamed" type="flag"/>

  <!-- Sorted -->
  <field name="prominence" type="int"/>
  <field name="name_sort" type="order"/>
  <field name="author_sort" type="order"/>

  <!-- Searched word by word -->
  <field name="aliases_name" type="words" multiValued="true" stored="true"/>
  <field name="aliases_search" type="loose_words" multiValued="true" stored="false"/>
  <field name="aliases_autocomplete" type="word_starts" multiValued="true" stored="false"/>
  <field name="disambiguation_search" type="loose_words" stored="false"/>
  <field name="authors_search" type="loose_words" multiValued="true" stored="false"/>
  <field name="subjects_search" type="loose_words" multiValued="true" stored="false"/>
  <field name="publishers_search" type="loose_words" multiValued="true" stored="false"/>
  <field name="series_search" type="loose_words" multiValued="true" stored="false"/>
  <field name="extras_search" type="loose_words" multiValued="true" stored="false"/>
  <field name="stemmed_eng" type="stemmed_eng" multiValued="true" stored="false"/>
  <field name="stemmed_ger" type="stemmed_ger" multiValued="true" stored="false"/>
  <field name="stemmed_fre" type="stemmed_fre" multiValued="true" stored="false"/>
  <field name="stemmed_spa" type="stemmed_spa" multiValued="true" stored="false"/>
  <field name="stemmed_por" type="stemmed_por" multiValued="true" stored="false"/>
  <dynamicField name="extra_*" type="loose_words" multiValued="true" stored="true"/>

  <copyField source="aliases_name" dest="aliases_search"/>
  <copyField source="aliases_name" dest="aliases_autocomplete"/>
  <copyField source="disambiguation" dest="disambiguation_search"/>
  <copyField source="subject" dest="subjects_search"/>
  <copyField source="publisher" dest="publishers_search"/>
  <copyField source="extra_*" dest="extras_search"/>

  <!-- Searched as a whole -->
  <field name="whole_name" type="whole" multiValued="true" stored="false"/>
  <field name="whole_alias" type="whole" multiValued="true" stored="false"/>
  <field name="whole_topic" type="whole" multiValued="true" stored="false"/>
  <field name="authors" type="whole" multiValued="true" stored="true"/>
  <field name="identifiers_value" type="identifier" multiValued="true" stored="true"/>
  <field name="identifiers_invalid" type="identifier" multiValued="true" stored="false"/>

  <!-- Browsed: pipeline/search/filing.py gives the form of the terms -->
  <dynamicField name="browse_*" type="term" multiValued="true"/>
  <dynamicField name="backwards_*" type="term" multiValued="true"/>

  <fieldType name="shown" class="solr.StrField" indexed="false" stored="true"/>
  <fieldType name="facet" class="solr.StrField" indexed="true" stored="false" docValues="true"/>
  <fieldType name="term" class="solr.StrField" indexed="true" stored="false" uninvertible="false"/>
  <fieldType name="flag" class="solr.BoolField" indexed="true" stored="false"/>
  <fieldType name="order" class="solr.StrField" indexed="false" stored="false" docValues="true"
             useDocValuesAsStored="false" sortMissingLast="true"/>
  <fieldType name="int" class="solr.IntPointField" indexed="false" stored="false" docValues="true"
             sortMissingLast="true"/>
  <fieldType name="long" class="solr.LongPointField" indexed="false" stored="false" docValues="true"/>

  <!-- Words without case and accents. "O'Brien" is also "obrien". CJK is cut into characters and pairs of them, since
       a dictionary would cut a query and a title in different places. -->
  <fieldType name="words" class="solr.TextField" omitNorms="true" positionIncrementGap="100">
    <analyzer type="index">
      <tokenizer name="icu" cjkAsWords="false"/>
      <filter name="icuFolding"/>
      <filter name="wordDelimiterGraph" splitOnCaseChange="0" splitOnNumerics="0" stemEnglishPossessive="0"
              catenateWords="1" adjustOffsets="false"/>
      <filter name="cjkBigram" outputUnigrams="true"/>
      <filter name="truncate" prefixLength="100"/>
    </analyzer>
    <analyzer type="query">
      <tokenizer name="icu" cjkAsWords="false"/>
      <filter name="icuFolding"/>
      <filter name="wordDelimiterGraph" splitOnCaseChange="0" splitOnNumerics="0" stemEnglishPossessive="0"/>
      <filter name="cjkBigram"/>
      <filter name="truncate" prefixLength="100"/>
      <filter name="stop" words="stopwords.txt"/>
    </analyzer>
  </fieldType>

  <!-- The same, and "Mueller" is "Muller". -->
  <fieldType name="loose_words" class="solr.TextField" omitNorms="true" positionIncrementGap="100">
    <analyzer type="index">
      <tokenizer name="icu" cjkAsWords="false"/>
      <filter name="icuFolding"/>
      <filter name="wordDelimiterGraph" splitOnCaseChange="0" splitOnNumerics="0" stemEnglishPossessive="0"
              catenateWords="1" adjustOffsets="false"/>
      <filter name="cjkBigram" outputUnigrams="true"/>
      <filter name="truncate" prefixLength="100"/>
      <filter name="germanNormalization"/>
    </analyzer>
    <analyzer type="query">
      <tokenizer name="icu" cjkAsWords="false"/>
      <filter name="icuFolding"/>
      <filter name="wordDelimiterGraph" splitOnCaseChange="0" splitOnNumerics="0" stemEnglishPossessive="0"/>
      <filter name="cjkBigram"/>
      <filter name="truncate" prefixLength="100"/>
      <filter name="stop" words="stopwords.txt"/>
      <filter name="germanNormalization"/>
    </analyzer>
  </fieldType>

  <!-- Every start of every word. A longer query is cut to the longest start, so it still matches. -->
  <fieldType name="word_starts" class="solr.TextField" omitNorms="true" positionIncrementGap="100">
    <analyzer type="index">
      <tokenizer name="icu" cjkAsWords="false"/>
      <filter name="icuFolding"/>
      <filter name="wordDelimiterGraph" splitOnCaseChange="0" splitOnNumerics="0" stemEnglishPossessive="0"
              catenateWords="1" adjustOffsets="false"/>
      <filter name="edgeNGram" minGramSize="1" maxGramSize="24"/>
    </analyzer>
    <analyzer type="query">
      <tokenizer name="icu" cjkAsWords="false"/>
      <filter name="icuFolding"/>
      <filter name="wordDelimiterGraph" splitOnCaseChange="0" splitOnNumerics="0" stemEnglishPossessive="0"/>
      <filter name="truncate" prefixLength="24"/>
    </analyzer>
  </fieldType>

  <!-- A name as one term, without blanks and punctuation, except that of "C++" and "C#". -->
  <fieldType name="whole" class="solr.TextField" omitNorms="true" omitTermFreqAndPositions="true">
    <analyzer>
      <tokenizer name="keyword"/>
      <filter name="icuFolding"/>
      <filter name="patternReplace" pattern="[^\p{L}\p{N}](?&lt;![\p{L}+][+#])" replacement=""/>
      <filter name="truncate" prefixLength="120"/>
      <filter name="length" min="1" max="120"/>
    </analyzer>
  </fieldType>

  <!-- A stop word must vanish from all the fields of a query, or edismax requires it of those that are left. -->
  <fieldType name="identifier" class="solr.TextField" omitNorms="true" omitTermFreqAndPositions="true">
    <analyzer type="index">
      <tokenizer name="keyword"/>
      <filter name="icuFolding"/>
      <filter name="patternReplace" pattern="[^\p{L}\p{N}]+" replacement=""/>
      <filter name="length" min="1" max="300"/>
    </analyzer>
    <analyzer type="query">
      <tokenizer name="keyword"/>
      <filter name="icuFolding"/>
      <filter name="patternReplace" pattern="[^\p{L}\p{N}]+" replacement=""/>
      <filter name="length" min="1" max="300"/>
      <filter name="stop" words="stopwords.txt"/>
    </analyzer>
  </fieldType>

  <fieldType name="stemmed_eng" class="solr.TextField" omitNorms="true" positionIncrementGap="100">
    <analyzer>
      <tokenizer name="standard"/>
      <filter name="icuFolding"/>
      <filter name="wordDelimiterGraph" splitOnCaseChange="0" splitOnNumerics="0" stemEnglishPossessive="0"/>
      <filter name="stop" words="stopwords.txt"/>
      <filter name="porterStem"/>
    </analyzer>
  </fieldType>
  <fieldType name="stemmed_ger" class="solr.TextField" omitNorms="true" positionIncrementGap="100">
    <analyzer>
      <tokenizer name="standard"/>
      <filter name="icuFolding"/>
      <filter name="wordDelimiterGraph" splitOnCaseChange="0" splitOnNumerics="0" stemEnglishPossessive="0"/>
      <filter name="stop" words="stopwords.txt"/>
      <filter name="germanNormalization"/>
      <filter name="germanLightStem"/>
    </analyzer>
  </fieldType>
  <fieldType name="stemmed_fre" class="solr.TextField" omitNorms="true" positionIncrementGap="100">
    <analyzer>
      <tokenizer name="standard"/>
      <filter name="icuFolding"/>
      <filter name="wordDelimiterGraph" splitOnCaseChange="0" splitOnNumerics="0" stemEnglishPossessive="0"/>
      <filter name="stop" words="stopwords.txt"/>
      <filter name="frenchLightStem"/>
    </analyzer>
  </fieldType>
  <fieldType name="stemmed_spa" class="solr.TextField" omitNorms="true" positionIncrementGap="100">
    <analyzer>
      <tokenizer name="standard"/>
      <filter name="icuFolding"/>
      <filter name="wordDelimiterGraph" splitOnCaseChange="0" splitOnNumerics="0" stemEnglishPossessive="0"/>
      <filter name="stop" words="stopwords.txt"/>
      <filter name="spanishLightStem"/>
    </analyzer>
  </fieldType>
  <fieldType name="stemmed_por" class="solr.TextField" omitNorms="true" positionIncrementGap="100">
    <analyzer>
      <tokenizer name="standard"/>
      <filter name="icuFolding"/>
      <filter name="wordDelimiterGraph" splitOnCaseChange="0" splitOnNumerics="0" stemEnglishPossessive="0"/>
      <filter name="stop" words="stopwords.txt"/>
      <!-- The stemmer knows the plurals of "-ão" only with their tilde. -->
      <filter name="patternReplace" pattern="(?&lt;=..)[ao]es$" replacement="ao"/>
      <filter name="portugueseLightStem"/>
    </analyzer>
  </fieldType>
</schema>
