<?xml version="1.0" encoding="UTF-8"?>
<collection xmlns="http://www.loc.gov/MARC21/slim">
<record type="Authority">
  <leader>00819nz  a2200229nc 4500</leader>
  <controlfield tag="001">118623222</controlfield>
  <controlfield tag="003">DE-101</controlfield>
  <controlfield tag="005">20240517102233.0</controlfield>
  <controlfield tag="008">880701n||azznnaabn           | aaa    |c</controlfield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">118623222</subfield>
    <subfield code="0">http://d-nb.info/gnd/118623222</subfield>
    <subfield code="2">gnd</subfield>
  </datafield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">0000 0001 2144 1970</subfield>
    <subfield code="2">isni</subfield>
  </datafield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">Q892</subfield>
    <subfield code="2">wikidata</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-101)118623222</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-588)118623222</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DE-101</subfield>
    <subfield code="c">DE-101</subfield>
    <subfield code="b">ger</subfield>
    <subfield code="d">9999</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">p</subfield>
    <subfield code="2">gndgen</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">piz</subfield>
    <subfield code="2">gndspec</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Tolkien, J. R. R.</subfield>
    <subfield code="d">1892-1973</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="375">
    <subfield code="a">1</subfield>
    <subfield code="2">iso5218</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="400">
    <subfield code="a">Tolkien, John Ronald Reuel</subfield>
    <subfield code="d">1892-1973</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="548">
    <subfield code="a">1892-1973</subfield>
    <subfield code="4">datl</subfield>
    <subfield code="4">https://d-nb.info/standards/elementset/gnd#dateOfBirthAndDeath</subfield>
    <subfield code="w">r</subfield>
    <subfield code="i">Lebensdaten</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="548">
    <subfield code="a">03.01.1892-02.09.1973</subfield>
    <subfield code="4">datx</subfield>
    <subfield code="4">https://d-nb.info/standards/elementset/gnd#dateOfBirthAndDeath</subfield>
    <subfield code="w">r</subfield>
    <subfield code="i">Exakte Lebensdaten</subfield>
  </datafield>
</record>
<record type="Authority">
  <leader>00642nz  a2200205nc 4500</leader>
  <controlfield tag="001">118613723</controlfield>
  <controlfield tag="003">DE-101</controlfield>
  <controlfield tag="005">20240517102233.0</controlfield>
  <controlfield tag="008">880701n||azznnaabn           | aaa    |c</controlfield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">118613723</subfield>
    <subfield code="0">http://d-nb.info/gnd/118613723</subfield>
    <subfield code="2">gnd</subfield>
  </datafield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">Q692</subfield>
    <subfield code="2">wikidata</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-101)118613723</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-588)118613723</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DE-101</subfield>
    <subfield code="c">DE-101</subfield>
    <subfield code="b">ger</subfield>
    <subfield code="d">9999</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">p</subfield>
    <subfield code="2">gndgen</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">piz</subfield>
    <subfield code="2">gndspec</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Shakespeare, William</subfield>
    <subfield code="d">1564-1616</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="375">
    <subfield code="a">1</subfield>
    <subfield code="2">iso5218</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="400">
    <subfield code="a">Shakespear, William</subfield>
    <subfield code="d">1564-1616</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="548">
    <subfield code="a">1564-1616</subfield>
    <subfield code="4">datl</subfield>
    <subfield code="4">https://d-nb.info/standards/elementset/gnd#dateOfBirthAndDeath</subfield>
    <subfield code="w">r</subfield>
    <subfield code="i">Lebensdaten</subfield>
  </datafield>
</record>
<record type="Authority">
  <leader>00829nz  a2200229nc 4500</leader>
  <controlfield tag="001">118540238</controlfield>
  <controlfield tag="003">DE-101</controlfield>
  <controlfield tag="005">20240517102233.0</controlfield>
  <controlfield tag="008">880701n||azznnaabn           | aaa    |c</controlfield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">118540238</subfield>
    <subfield code="0">http://d-nb.info/gnd/118540238</subfield>
    <subfield code="2">gnd</subfield>
  </datafield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">24602065</subfield>
    <subfield code="2">viaf</subfield>
  </datafield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">Q5879</subfield>
    <subfield code="2">wikidata</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-101)118540238</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-588)118540238</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DE-101</subfield>
    <subfield code="c">DE-101</subfield>
    <subfield code="b">ger</subfield>
    <subfield code="d">9999</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">p</subfield>
    <subfield code="2">gndgen</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">piz</subfield>
    <subfield code="2">gndspec</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Goethe, Johann Wolfgang &#152;von&#156;</subfield>
    <subfield code="d">1749-1832</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="375">
    <subfield code="a">1</subfield>
    <subfield code="2">iso5218</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="400">
    <subfield code="a">Göthe, Johann Wolfgang &#152;von&#156;</subfield>
    <subfield code="d">1749-1832</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="548">
    <subfield code="a">1749-1832</subfield>
    <subfield code="4">datl</subfield>
    <subfield code="4">https://d-nb.info/standards/elementset/gnd#dateOfBirthAndDeath</subfield>
    <subfield code="w">r</subfield>
    <subfield code="i">Lebensdaten</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="548">
    <subfield code="a">28.08.1749-22.03.1832</subfield>
    <subfield code="4">datx</subfield>
    <subfield code="4">https://d-nb.info/standards/elementset/gnd#dateOfBirthAndDeath</subfield>
    <subfield code="w">r</subfield>
    <subfield code="i">Exakte Lebensdaten</subfield>
  </datafield>
</record>
<record type="Authority">
  <leader>00783nz  a2200229nc 4500</leader>
  <controlfield tag="001">118559230</controlfield>
  <controlfield tag="003">DE-101</controlfield>
  <controlfield tag="005">20240517102233.0</controlfield>
  <controlfield tag="008">880701n||azznnaabn           | aaa    |c</controlfield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">118559230</subfield>
    <subfield code="0">http://d-nb.info/gnd/118559230</subfield>
    <subfield code="2">gnd</subfield>
  </datafield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">56611857</subfield>
    <subfield code="2">viaf</subfield>
  </datafield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">Q905</subfield>
    <subfield code="2">wikidata</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-101)118559230</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-588)118559230</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="z">(DE-588)175319049</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DE-101</subfield>
    <subfield code="c">DE-101</subfield>
    <subfield code="b">ger</subfield>
    <subfield code="d">9999</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">p</subfield>
    <subfield code="2">gndgen</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">piz</subfield>
    <subfield code="2">gndspec</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Kafka, Franz</subfield>
    <subfield code="d">1883-1924</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="375">
    <subfield code="a">1</subfield>
    <subfield code="2">iso5218</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="548">
    <subfield code="a">1883-1924</subfield>
    <subfield code="4">datl</subfield>
    <subfield code="4">https://d-nb.info/standards/elementset/gnd#dateOfBirthAndDeath</subfield>
    <subfield code="w">r</subfield>
    <subfield code="i">Lebensdaten</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="548">
    <subfield code="a">03.07.1883-03.06.1924</subfield>
    <subfield code="4">datx</subfield>
    <subfield code="4">https://d-nb.info/standards/elementset/gnd#dateOfBirthAndDeath</subfield>
    <subfield code="w">r</subfield>
    <subfield code="i">Exakte Lebensdaten</subfield>
  </datafield>
</record>
<record type="Authority">
  <leader>00705nz  a2200205nc 4500</leader>
  <controlfield tag="001">119293293</controlfield>
  <controlfield tag="003">DE-101</controlfield>
  <controlfield tag="005">20240517102233.0</controlfield>
  <controlfield tag="008">880701n||azznnaabn           | aaa    |c</controlfield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">119293293</subfield>
    <subfield code="0">http://d-nb.info/gnd/119293293</subfield>
    <subfield code="2">gnd</subfield>
  </datafield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">Q38049</subfield>
    <subfield code="2">wikidata</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-101)119293293</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-588)119293293</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DE-101</subfield>
    <subfield code="c">DE-101</subfield>
    <subfield code="b">ger</subfield>
    <subfield code="d">9999</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">p</subfield>
    <subfield code="2">gndgen</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">piz</subfield>
    <subfield code="2">gndspec</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Müller, Herta</subfield>
    <subfield code="d">1953-</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="375">
    <subfield code="a">2</subfield>
    <subfield code="2">iso5218</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="548">
    <subfield code="a">1953-</subfield>
    <subfield code="4">datl</subfield>
    <subfield code="4">https://d-nb.info/standards/elementset/gnd#dateOfBirthAndDeath</subfield>
    <subfield code="w">r</subfield>
    <subfield code="i">Lebensdaten</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="548">
    <subfield code="a">17.08.1953-</subfield>
    <subfield code="4">datx</subfield>
    <subfield code="4">https://d-nb.info/standards/elementset/gnd#dateOfBirthAndDeath</subfield>
    <subfield code="w">r</subfield>
    <subfield code="i">Exakte Lebensdaten</subfield>
  </datafield>
</record>
<record type="Authority">
  <leader>00778nz  a2200229nc 4500</leader>
  <controlfield tag="001">122340469</controlfield>
  <controlfield tag="003">DE-101</controlfield>
  <controlfield tag="005">20240517102233.0</controlfield>
  <controlfield tag="008">880701n||azznnaabn           | aaa    |c</controlfield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">122340469</subfield>
    <subfield code="0">http://d-nb.info/gnd/122340469</subfield>
    <subfield code="2">gnd</subfield>
  </datafield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">116796842</subfield>
    <subfield code="2">viaf</subfield>
  </datafield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">Q34660</subfield>
    <subfield code="2">wikidata</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-101)122340469</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-588)122340469</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DE-101</subfield>
    <subfield code="c">DE-101</subfield>
    <subfield code="b">ger</subfield>
    <subfield code="d">9999</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">p</subfield>
    <subfield code="2">gndgen</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">piz</subfield>
    <subfield code="2">gndspec</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Rowling, J. K.</subfield>
    <subfield code="d">1965-</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="375">
    <subfield code="a">2</subfield>
    <subfield code="2">iso5218</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="400">
    <subfield code="a">Rowling, Joanne K.</subfield>
    <subfield code="d">1965-</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="548">
    <subfield code="a">1965-</subfield>
    <subfield code="4">datl</subfield>
    <subfield code="4">https://d-nb.info/standards/elementset/gnd#dateOfBirthAndDeath</subfield>
    <subfield code="w">r</subfield>
    <subfield code="i">Lebensdaten</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="548">
    <subfield code="a">31.07.1965-</subfield>
    <subfield code="4">datx</subfield>
    <subfield code="4">https://d-nb.info/standards/elementset/gnd#dateOfBirthAndDeath</subfield>
    <subfield code="w">r</subfield>
    <subfield code="i">Exakte Lebensdaten</subfield>
  </datafield>
</record>
<record type="Authority">
  <leader>00559nz  a2200181nc 4500</leader>
  <controlfield tag="001">120743817</controlfield>
  <controlfield tag="003">DE-101</controlfield>
  <controlfield tag="005">20240517102233.0</controlfield>
  <controlfield tag="008">880701n||azznnaabn           | aaa    |c</controlfield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">120743817</subfield>
    <subfield code="0">http://d-nb.info/gnd/120743817</subfield>
    <subfield code="2">gnd</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-101)120743817</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-588)120743817</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DE-101</subfield>
    <subfield code="c">DE-101</subfield>
    <subfield code="b">ger</subfield>
    <subfield code="d">9999</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">p</subfield>
    <subfield code="2">gndgen</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">piz</subfield>
    <subfield code="2">gndspec</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Krege, Wolfgang</subfield>
    <subfield code="d">1939-2005</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="375">
    <subfield code="a">1</subfield>
    <subfield code="2">iso5218</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="548">
    <subfield code="a">1939-2005</subfield>
    <subfield code="4">datl</subfield>
    <subfield code="4">https://d-nb.info/standards/elementset/gnd#dateOfBirthAndDeath</subfield>
    <subfield code="w">r</subfield>
    <subfield code="i">Lebensdaten</subfield>
  </datafield>
</record>
<record type="Authority">
  <leader>00934nz  a2200229nc 4500</leader>
  <controlfield tag="001">041602625</controlfield>
  <controlfield tag="003">DE-101</controlfield>
  <controlfield tag="005">20240517102233.0</controlfield>
  <controlfield tag="008">880701n||azznnaabn           | ana    |c</controlfield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">4160262-6</subfield>
    <subfield code="0">http://d-nb.info/gnd/4160262-6</subfield>
    <subfield code="2">gnd</subfield>
  </datafield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">Q74287</subfield>
    <subfield code="2">wikidata</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-101)041602625</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-588)4160262-6</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DE-101</subfield>
    <subfield code="c">DE-101</subfield>
    <subfield code="b">ger</subfield>
    <subfield code="d">9999</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">u</subfield>
    <subfield code="2">gndgen</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">wit</subfield>
    <subfield code="2">gndspec</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Tolkien, J. R. R.</subfield>
    <subfield code="d">1892-1973</subfield>
    <subfield code="t">&#152;The&#156; hobbit</subfield>
  </datafield>
  <datafield ind1=" " ind2="7" tag="377">
    <subfield code="a">eng</subfield>
    <subfield code="2">iso639-2b</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="400">
    <subfield code="a">Tolkien, J. R. R.</subfield>
    <subfield code="d">1892-1973</subfield>
    <subfield code="t">&#152;Der&#156; kleine Hobbit</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="400">
    <subfield code="a">Tolkien, J. R. R.</subfield>
    <subfield code="d">1892-1973</subfield>
    <subfield code="t">&#152;Der&#156; Hobbit</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="500">
    <subfield code="0">(DE-101)118623222</subfield>
    <subfield code="0">(DE-588)118623222</subfield>
    <subfield code="0">https://d-nb.info/gnd/118623222</subfield>
    <subfield code="a">Tolkien, J. R. R.</subfield>
    <subfield code="d">1892-1973</subfield>
    <subfield code="4">aut1</subfield>
    <subfield code="4">https://d-nb.info/standards/elementset/gnd#firstAuthor</subfield>
    <subfield code="w">r</subfield>
    <subfield code="i">Verfasser1</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="548">
    <subfield code="a">1937</subfield>
    <subfield code="4">datj</subfield>
    <subfield code="4">https://d-nb.info/standards/elementset/gnd#dateOfPublication</subfield>
    <subfield code="w">r</subfield>
    <subfield code="i">Erscheinungszeit</subfield>
  </datafield>
</record>
<record type="Authority">
  <leader>00885nz  a2200217nc 4500</leader>
  <controlfield tag="001">041243722</controlfield>
  <controlfield tag="003">DE-101</controlfield>
  <controlfield tag="005">20240517102233.0</controlfield>
  <controlfield tag="008">880701n||azznnaabn           | ana    |c</controlfield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">4124372-9</subfield>
    <subfield code="0">http://d-nb.info/gnd/4124372-9</subfield>
    <subfield code="2">gnd</subfield>
  </datafield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">Q15228</subfield>
    <subfield code="2">wikidata</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-101)041243722</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-588)4124372-9</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DE-101</subfield>
    <subfield code="c">DE-101</subfield>
    <subfield code="b">ger</subfield>
    <subfield code="d">9999</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">u</subfield>
    <subfield code="2">gndgen</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">wit</subfield>
    <subfield code="2">gndspec</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Tolkien, J. R. R.</subfield>
    <subfield code="d">1892-1973</subfield>
    <subfield code="t">&#152;The&#156; lord of the rings</subfield>
  </datafield>
  <datafield ind1=" " ind2="7" tag="377">
    <subfield code="a">eng</subfield>
    <subfield code="2">iso639-2b</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="400">
    <subfield code="a">Tolkien, J. R. R.</subfield>
    <subfield code="d">1892-1973</subfield>
    <subfield code="t">&#152;Der&#156; Herr der Ringe</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="500">
    <subfield code="0">(DE-101)118623222</subfield>
    <subfield code="0">(DE-588)118623222</subfield>
    <subfield code="0">https://d-nb.info/gnd/118623222</subfield>
    <subfield code="a">Tolkien, J. R. R.</subfield>
    <subfield code="d">1892-1973</subfield>
    <subfield code="4">aut1</subfield>
    <subfield code="4">https://d-nb.info/standards/elementset/gnd#firstAuthor</subfield>
    <subfield code="w">r</subfield>
    <subfield code="i">Verfasser1</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="548">
    <subfield code="a">1954</subfield>
    <subfield code="4">datj</subfield>
    <subfield code="4">https://d-nb.info/standards/elementset/gnd#dateOfPublication</subfield>
    <subfield code="w">r</subfield>
    <subfield code="i">Erscheinungszeit</subfield>
  </datafield>
</record>
<record type="Authority">
  <leader>00908nz  a2200229nc 4500</leader>
  <controlfield tag="001">040992500</controlfield>
  <controlfield tag="003">DE-101</controlfield>
  <controlfield tag="005">20240517102233.0</controlfield>
  <controlfield tag="008">880701n||azznnaabn           | ana    |c</controlfield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">4099250-0</subfield>
    <subfield code="0">http://d-nb.info/gnd/4099250-0</subfield>
    <subfield code="2">gnd</subfield>
  </datafield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">Q36097</subfield>
    <subfield code="2">wikidata</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-101)040992500</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-588)4099250-0</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DE-101</subfield>
    <subfield code="c">DE-101</subfield>
    <subfield code="b">ger</subfield>
    <subfield code="d">9999</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">u</subfield>
    <subfield code="2">gndgen</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">wit</subfield>
    <subfield code="2">gndspec</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Kafka, Franz</subfield>
    <subfield code="d">1883-1924</subfield>
    <subfield code="t">&#152;Der&#156; Prozess</subfield>
  </datafield>
  <datafield ind1=" " ind2="7" tag="377">
    <subfield code="a">ger</subfield>
    <subfield code="2">iso639-2b</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="400">
    <subfield code="a">Kafka, Franz</subfield>
    <subfield code="d">1883-1924</subfield>
    <subfield code="t">&#152;Der&#156; Process</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="400">
    <subfield code="a">Kafka, Franz</subfield>
    <subfield code="d">1883-1924</subfield>
    <subfield code="t">&#152;The&#156; trial</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="500">
    <subfield code="0">(DE-101)118559230</subfield>
    <subfield code="0">(DE-588)118559230</subfield>
    <subfield code="0">https://d-nb.info/gnd/118559230</subfield>
    <subfield code="a">Kafka, Franz</subfield>
    <subfield code="d">1883-1924</subfield>
    <subfield code="4">aut1</subfield>
    <subfield code="4">https://d-nb.info/standards/elementset/gnd#firstAuthor</subfield>
    <subfield code="w">r</subfield>
    <subfield code="i">Verfasser1</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="548">
    <subfield code="a">1925</subfield>
    <subfield code="4">datj</subfield>
    <subfield code="4">https://d-nb.info/standards/elementset/gnd#dateOfPublication</subfield>
    <subfield code="w">r</subfield>
    <subfield code="i">Erscheinungszeit</subfield>
  </datafield>
</record>
<record type="Authority">
  <leader>00824nz  a2200205nc 4500</leader>
  <controlfield tag="001">041281403</controlfield>
  <controlfield tag="003">DE-101</controlfield>
  <controlfield tag="005">20240517102233.0</controlfield>
  <controlfield tag="008">880701n||azznnaabn           | ana    |c</controlfield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">4128140-8</subfield>
    <subfield code="0">http://d-nb.info/gnd/4128140-8</subfield>
    <subfield code="2">gnd</subfield>
  </datafield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">Q29478</subfield>
    <subfield code="2">wikidata</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-101)041281403</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-588)4128140-8</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DE-101</subfield>
    <subfield code="c">DE-101</subfield>
    <subfield code="b">ger</subfield>
    <subfield code="d">9999</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">u</subfield>
    <subfield code="2">gndgen</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">wit</subfield>
    <subfield code="2">gndspec</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Goethe, Johann Wolfgang &#152;von&#156;</subfield>
    <subfield code="d">1749-1832</subfield>
    <subfield code="t">Faust</subfield>
  </datafield>
  <datafield ind1=" " ind2="7" tag="377">
    <subfield code="a">ger</subfield>
    <subfield code="2">iso639-2b</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="500">
    <subfield code="0">(DE-101)118540238</subfield>
    <subfield code="0">(DE-588)118540238</subfield>
    <subfield code="0">https://d-nb.info/gnd/118540238</subfield>
    <subfield code="a">Goethe, Johann Wolfgang &#152;von&#156;</subfield>
    <subfield code="d">1749-1832</subfield>
    <subfield code="4">aut1</subfield>
    <subfield code="4">https://d-nb.info/standards/elementset/gnd#firstAuthor</subfield>
    <subfield code="w">r</subfield>
    <subfield code="i">Verfasser1</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="548">
    <subfield code="a">1808</subfield>
    <subfield code="4">datj</subfield>
    <subfield code="4">https://d-nb.info/standards/elementset/gnd#dateOfPublication</subfield>
    <subfield code="w">r</subfield>
    <subfield code="i">Erscheinungszeit</subfield>
  </datafield>
</record>
<record type="Authority">
  <leader>00434nz  a2200169nc 4500</leader>
  <controlfield tag="001">041536959</controlfield>
  <controlfield tag="003">DE-101</controlfield>
  <controlfield tag="005">20240517102233.0</controlfield>
  <controlfield tag="008">880701n||azznnbabn           | ana    |c</controlfield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">4153695-2</subfield>
    <subfield code="0">http://d-nb.info/gnd/4153695-2</subfield>
    <subfield code="2">gnd</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-101)041536959</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-588)4153695-2</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DE-101</subfield>
    <subfield code="c">DE-101</subfield>
    <subfield code="b">ger</subfield>
    <subfield code="d">9999</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">s</subfield>
    <subfield code="2">gndgen</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">saz</subfield>
    <subfield code="2">gndspec</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="150">
    <subfield code="a">Fantasy</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="450">
    <subfield code="a">Fantasyliteratur</subfield>
  </datafield>
</record>
<record type="Authority">
  <leader>00441nz  a2200169nc 4500</leader>
  <controlfield tag="001">040027368</controlfield>
  <controlfield tag="003">DE-101</controlfield>
  <controlfield tag="005">20240517102233.0</controlfield>
  <controlfield tag="008">880701n||azznnbabn           | ana    |c</controlfield>
  <datafield ind1="7" ind2=" " tag="024">
    <subfield code="a">4002736-3</subfield>
    <subfield code="0">http://d-nb.info/gnd/4002736-3</subfield>
    <subfield code="2">gnd</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-101)040027368</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-588)4002736-3</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DE-101</subfield>
    <subfield code="c">DE-101</subfield>
    <subfield code="b">ger</subfield>
    <subfield code="d">9999</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">s</subfield>
    <subfield code="2">gndgen</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">saz</subfield>
    <subfield code="2">gndspec</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="150">
    <subfield code="a">Arbeitslager</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="450">
    <subfield code="a">Zwangsarbeitslager</subfield>
  </datafield>
</record>
<record type="Authority">
  <leader>00425xz  a2200145nc 4500</leader>
  <controlfield tag="001">175319049</controlfield>
  <controlfield tag="003">DE-101</controlfield>
  <controlfield tag="005">20240517102233.0</controlfield>
  <controlfield tag="008">880701n||azznnaabn           | aaa    |c</controlfield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-101)175319049</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-588)175319049</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DE-101</subfield>
    <subfield code="c">DE-101</subfield>
    <subfield code="b">ger</subfield>
    <subfield code="d">9999</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">p</subfield>
    <subfield code="2">gndgen</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="075">
    <subfield code="b">piz</subfield>
    <subfield code="2">gndspec</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="682">
    <subfield code="i">Umlenkung</subfield>
    <subfield code="0">(DE-101)118559230</subfield>
    <subfield code="0">(DE-588)118559230</subfield>
    <subfield code="0">https://d-nb.info/gnd/118559230</subfield>
    <subfield code="a">Kafka, Franz</subfield>
  </datafield>
</record>
</collection>
