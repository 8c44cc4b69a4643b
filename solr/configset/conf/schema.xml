<?xml version="1.0" encoding="UTF-8"?>
<!-- One document an entity, as pipeline/search/documents makes it. docs/solr-fields.md describes the fields. -->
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
  <field name="cover" type="shown"/>
  <field name="edition_count" type="int"/>
  <field name="work_count" type="int"/>

  <!-- Filtered and counted. bibmill adds the facets that mappings/model.py declares and that are not here. -->
  <field name="type" type="facet" required="true"/>
  <field name="status" type="facet"/>
  <field name="format" type="facet"/>
  <field name="carrier" type="facet"/>
  <field name="kind" type="facet"/>
  <field name="year" type="int" indexed="true"/>
  <!-- The year, and for a serial each further one of its span. -->
  <field name="years" type="int" indexed="true" multiValued="true" useDocValuesAsStored="false"/>
  <field name="language" type="facet" multiValued="true"/>
  <field name="source" type="facet" multiValued="true"/>
  <field name="subject" type="facet" multiValued="true"/>
  <field name="publisher" type="facet" multiValued="true"/>
  <field name="author" type="facet" multiValued="true"/>
  <field name="location" type="facet" multiValued="true"/>
  <field name="library" type="facet" multiValued="true"/>
  <field name="genre" type="facet" multiValued="true"/>
  <!-- NAME=VALUE, for every field of a user's own. So any of them can become a facet without a new load. -->
  <field name="extra" type="facet" multiValued="true" useDocValuesAsStored="false"/>
  <field name="decade" type="int" indexed="true"/>
  <field name="unnamed" type="flag"/>

  <!-- Linked. `work_group` is the work's id on a work and its editions, and the own id on all else. Documents are
       routed by it, so that each shard can group and count its works alone. -->
  <field name="work_group" type="facet"/>
  <!-- The same as a number. Counting distinct strings takes a bit for every work of the shard, however few match. -->
  <field name="work_number" type="long"/>
  <dynamicField name="*_id" type="term" multiValued="true" stored="true"/>
  <!-- "BBID ROLE" for each link to an entity, unless the names of the fields above tell all its roles. -->
  <field name="link_role" type="term" multiValued="true"/>

  <!-- Sorted -->
  <field name="prominence" type="long"/>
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
  <field name="other_titles_search" type="loose_words" multiValued="true" stored="false"/>
  <field name="main_search" type="telling_words" multiValued="true" stored="false"/>
  <field name="creators_search" type="telling_words" multiValued="true" stored="false"/>
  <field name="notes_search" type="telling_words" multiValued="true" stored="false"/>
  <field name="compound_ends" type="compound_ends" multiValued="true" stored="false"/>
  <field name="stemmed_eng" type="stemmed_eng" multiValued="true" stored="false"/>
  <field name="stemmed_ger" type="stemmed_ger" multiValued="true" stored="false"/>
  <field name="stemmed_fre" type="stemmed_fre" multiValued="true" stored="false"/>
  <field name="stemmed_spa" type="stemmed_spa" multiValued="true" stored="false"/>
  <field name="stemmed_por" type="stemmed_por" multiValued="true" stored="false"/>
  <dynamicField name="extra_*" type="loose_words" multiValued="true" stored="true"/>

  <copyField source="disambiguation" dest="disambiguation_search"/>
  <copyField source="subject" dest="subjects_search"/>
  <copyField source="genre" dest="subjects_search"/>
  <copyField source="year" dest="years"/>
  <copyField source="publisher" dest="publishers_search"/>
  <copyField source="stemmed_ger" dest="compound_ends"/>
  <copyField source="extra_*" dest="extras_search"/>

  <!-- Searched as a whole -->
  <field name="whole_name" type="whole" multiValued="true" stored="false"/>
  <field name="whole_alias" type="whole" multiValued="true" stored="false"/>
  <field name="whole_topic" type="whole" multiValued="true" stored="false"/>
  <field name="authors" type="whole" multiValued="true" stored="true"/>
  <field name="identifiers_value" type="identifier" multiValued="true" stored="true"/>
  <field name="identifiers_invalid" type="identifier" multiValued="true" stored="false"/>
  <field name="identifiers_related" type="identifier" multiValued="true" stored="false"/>
  <dynamicField name="number_*" type="identifier" multiValued="true" stored="false"/>
  <field name="name_forms" type="term" multiValued="true" stored="true"/>

  <!-- Browsed: pipeline/search/filing.py gives the form of the terms -->
  <dynamicField name="browse_*" type="term" multiValued="true"/>
  <dynamicField name="backwards_*" type="term" multiValued="true"/>

  <fieldType name="shown" class="solr.StrField" indexed="false" stored="true"/>
  <fieldType name="facet" class="solr.StrField" indexed="true" stored="false" docValues="true"/>
  <fieldType name="term" class="solr.StrField" indexed="true" stored="false" uninvertible="false"/>
  <fieldType name="flag" class="solr.BoolField" indexed="true" stored="true"/>
  <fieldType name="order" class="solr.StrField" indexed="false" stored="false" docValues="true"
             useDocValuesAsStored="false" sortMissingLast="true"/>
  <fieldType name="int" class="solr.IntPointField" indexed="false" stored="false" docValues="true"
             sortMissingLast="true"/>
  <fieldType name="long" class="solr.LongPointField" indexed="false" stored="false" docValues="true"/>

  <!-- The filter of signs.txt is slow. For the types that lack it, the document has the signs spelled out already. -->

  <!-- Words without case and accents. "O'Brien" is also "obrien", and "E-mail" "email". CJK is cut into characters and
       pairs of them, since a dictionary would cut a query and a title in different places. -->
  <fieldType name="words" class="solr.TextField" omitNorms="true" positionIncrementGap="100">
    <analyzer type="index">
      <charFilter name="mapping" mapping="signs.txt"/>
      <tokenizer name="icu" cjkAsWords="false"/>
      <filter name="icuFolding"/>
      <filter name="wordDelimiterGraph" splitOnCaseChange="0" splitOnNumerics="0" stemEnglishPossessive="0"
              catenateWords="1" adjustOffsets="false"/>
      <filter name="cjkBigram" outputUnigrams="true"/>
      <filter name="truncate" prefixLength="100"/>
    </analyzer>
    <analyzer type="query">
      <charFilter name="mapping" mapping="signs.txt"/>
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
      <charFilter name="mapping" mapping="signs.txt"/>
      <tokenizer name="icu" cjkAsWords="false"/>
      <filter name="icuFolding"/>
      <filter name="wordDelimiterGraph" splitOnCaseChange="0" splitOnNumerics="0" stemEnglishPossessive="0"
              catenateWords="1" adjustOffsets="false"/>
      <filter name="cjkBigram" outputUnigrams="true"/>
      <filter name="truncate" prefixLength="100"/>
      <filter name="germanNormalization"/>
    </analyzer>
    <analyzer type="query">
      <charFilter name="mapping" mapping="signs.txt"/>
      <tokenizer name="icu" cjkAsWords="false"/>
      <filter name="icuFolding"/>
      <filter name="wordDelimiterGraph" splitOnCaseChange="0" splitOnNumerics="0" stemEnglishPossessive="0"/>
      <filter name="cjkBigram"/>
      <filter name="truncate" prefixLength="100"/>
      <filter name="stop" words="stopwords.txt"/>
      <filter name="germanNormalization"/>
    </analyzer>
  </fieldType>

  <!-- The same without stop words, for fields in which no query needs them. -->
  <fieldType name="telling_words" class="solr.TextField" omitNorms="true" positionIncrementGap="100">
    <analyzer type="index">
      <tokenizer name="icu" cjkAsWords="false"/>
      <filter name="icuFolding"/>
      <filter name="wordDelimiterGraph" splitOnCaseChange="0" splitOnNumerics="0" stemEnglishPossessive="0"
              catenateWords="1" adjustOffsets="false"/>
      <filter name="cjkBigram" outputUnigrams="true"/>
      <filter name="truncate" prefixLength="100"/>
      <filter name="stop" words="stopwords.txt"/>
      <filter name="germanNormalization"/>
    </analyzer>
    <analyzer type="query">
      <charFilter name="mapping" mapping="signs.txt"/>
      <tokenizer name="icu" cjkAsWords="false"/>
      <filter name="icuFolding"/>
      <filter name="wordDelimiterGraph" splitOnCaseChange="0" splitOnNumerics="0" stemEnglishPossessive="0"/>
      <filter name="cjkBigram"/>
      <filter name="truncate" prefixLength="100"/>
      <filter name="stop" words="stopwords.txt"/>
      <filter name="germanNormalization"/>
    </analyzer>
  </fieldType>

  <!-- The ends of long German words, spelled backwards: "krimi" finds "Hundekrimi". An end has at least four letters,
       and leaves three before it. The stemmer does not know the plural in "Krimis" and "Autos". -->
  <fieldType name="compound_ends" class="solr.TextField" omitNorms="true" positionIncrementGap="100">
    <analyzer type="index">
      <tokenizer name="standard"/>
      <filter name="length" min="7" max="100"/>
      <filter name="icuFolding"/>
      <filter name="germanNormalization"/>
      <filter name="germanLightStem"/>
      <filter name="patternReplace" pattern="s$(?&lt;=...[aio]s)" replacement=""/>
      <filter name="patternReplace" pattern="^..." replacement="" replace="first"/>
      <filter name="reverseString"/>
      <filter name="edgeNGram" minGramSize="4" maxGramSize="16"/>
    </analyzer>
    <analyzer type="query">
      <tokenizer name="standard"/>
      <filter name="icuFolding"/>
      <filter name="stop" words="stopwords.txt"/>
      <filter name="germanNormalization"/>
      <filter name="germanLightStem"/>
      <filter name="patternReplace" pattern="s$(?&lt;=...[aio]s)" replacement=""/>
      <filter name="reverseString"/>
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
      <charFilter name="mapping" mapping="signs.txt"/>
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
      <!-- Krovetz's stemmer keeps "animal" and "animation" apart, but also leaves the forms that are in its lexicon.
           The filters after it take the endings off "dogs", "sailing", "movies" and "larvae". -->
      <filter name="kStem"/>
      <filter name="englishMinimalStem"/>
      <filter name="keywordMarker" pattern=".*+(?&lt;!ing|ed)"/>
      <filter name="porterStem"/>
      <filter name="patternReplace" pattern="ie$(?&lt;=....)" replacement="y"/>
      <filter name="patternReplace" pattern="ae$(?&lt;=....)" replacement="a"/>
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
