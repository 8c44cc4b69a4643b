<?xml version="1.0" encoding="UTF-8"?>
<collection xmlns="http://www.loc.gov/MARC21/slim">
<record type="Bibliographic">
  <leader>00998pam a2200277 c 4500</leader>
  <controlfield tag="001">960123776</controlfield>
  <controlfield tag="003">DE-101</controlfield>
  <controlfield tag="005">20230921184407.0</controlfield>
  <controlfield tag="007">tu</controlfield>
  <controlfield tag="008">000611s2000    gw ||||| |||| 00||||ger  </controlfield>
  <datafield ind1="7" ind2=" " tag="016">
    <subfield code="2">DE-101</subfield>
    <subfield code="a">960123776</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="020">
    <subfield code="a">3150000017</subfield>
    <subfield code="9">3-15-000001-7</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-599)DNB960123776</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">1145</subfield>
    <subfield code="b">ger</subfield>
    <subfield code="c">DE-101</subfield>
    <subfield code="d">9999</subfield>
    <subfield code="e">rda</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="041">
    <subfield code="a">ger</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="044">
    <subfield code="c">XA-DE</subfield>
  </datafield>
  <datafield ind1="7" ind2="4" tag="082">
    <subfield code="a">830</subfield>
    <subfield code="a">B</subfield>
    <subfield code="q">DE-101</subfield>
    <subfield code="2">23sdnb</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="0">(DE-588)118540238</subfield>
    <subfield code="0">https://d-nb.info/gnd/118540238</subfield>
    <subfield code="0">(DE-101)118540238</subfield>
    <subfield code="a">Goethe, Johann Wolfgang &#152;von&#156;</subfield>
    <subfield code="d">1749-1832</subfield>
    <subfield code="e">Verfasser</subfield>
    <subfield code="4">aut</subfield>
    <subfield code="2">gnd</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="240">
    <subfield code="0">(DE-588)4128140-8</subfield>
    <subfield code="0">https://d-nb.info/gnd/4128140-8</subfield>
    <subfield code="0">(DE-101)041281403</subfield>
    <subfield code="a">Faust</subfield>
    <subfield code="2">gnd</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="245">
    <subfield code="a">Faust</subfield>
    <subfield code="b">der Tragödie erster Teil</subfield>
    <subfield code="c">Johann Wolfgang Goethe</subfield>
  </datafield>
  <datafield ind1=" " ind2="1" tag="264">
    <subfield code="a">Stuttgart</subfield>
    <subfield code="b">Reclam</subfield>
    <subfield code="c">2000</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="300">
    <subfield code="a">135 Seiten</subfield>
    <subfield code="c">15 cm</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="336">
    <subfield code="a">Text</subfield>
    <subfield code="b">txt</subfield>
    <subfield code="2">rdacontent</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="338">
    <subfield code="a">Band</subfield>
    <subfield code="b">nc</subfield>
    <subfield code="2">rdacarrier</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="490">
    <subfield code="a">Reclams Universal-Bibliothek</subfield>
    <subfield code="v">Nr. 1</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="830">
    <subfield code="a">Reclams Universal-Bibliothek</subfield>
    <subfield code="v">1</subfield>
    <subfield code="w">(DE-101)010001360</subfield>
    <subfield code="7">as</subfield>
  </datafield>
</record>
<record type="Bibliographic">
  <leader>00902pam a2200265 c 4500</leader>
  <controlfield tag="001">961740388</controlfield>
  <controlfield tag="003">DE-101</controlfield>
  <controlfield tag="005">20230921184407.0</controlfield>
  <controlfield tag="007">tu</controlfield>
  <controlfield tag="008">010611s2001    gw ||||| |||| 00||||ger  </controlfield>
  <datafield ind1="7" ind2=" " tag="016">
    <subfield code="2">DE-101</subfield>
    <subfield code="a">961740388</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="020">
    <subfield code="a">315000067X</subfield>
    <subfield code="9">3-15-000067-X</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-599)DNB961740388</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">1145</subfield>
    <subfield code="b">ger</subfield>
    <subfield code="c">DE-101</subfield>
    <subfield code="d">9999</subfield>
    <subfield code="e">rda</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="041">
    <subfield code="a">ger</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="044">
    <subfield code="c">XA-DE</subfield>
  </datafield>
  <datafield ind1="7" ind2="4" tag="082">
    <subfield code="a">830</subfield>
    <subfield code="a">B</subfield>
    <subfield code="q">DE-101</subfield>
    <subfield code="2">23sdnb</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="0">(DE-588)118540238</subfield>
    <subfield code="0">https://d-nb.info/gnd/118540238</subfield>
    <subfield code="0">(DE-101)118540238</subfield>
    <subfield code="a">Goethe, Johann Wolfgang &#152;von&#156;</subfield>
    <subfield code="d">1749-1832</subfield>
    <subfield code="e">Verfasser</subfield>
    <subfield code="4">aut</subfield>
    <subfield code="2">gnd</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="245">
    <subfield code="a">&#152;Die&#156; Leiden des jungen Werther</subfield>
    <subfield code="c">Johann Wolfgang Goethe</subfield>
  </datafield>
  <datafield ind1=" " ind2="1" tag="264">
    <subfield code="a">Stuttgart</subfield>
    <subfield code="b">Reclam</subfield>
    <subfield code="c">2001</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="300">
    <subfield code="a">158 Seiten</subfield>
    <subfield code="c">15 cm</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="336">
    <subfield code="a">Text</subfield>
    <subfield code="b">txt</subfield>
    <subfield code="2">rdacontent</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="338">
    <subfield code="a">Band</subfield>
    <subfield code="b">nc</subfield>
    <subfield code="2">rdacarrier</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="490">
    <subfield code="a">Reclams Universal-Bibliothek</subfield>
    <subfield code="v">Nr. 67</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="830">
    <subfield code="a">Reclams Universal-Bibliothek</subfield>
    <subfield code="v">67</subfield>
    <subfield code="w">(DE-101)010001360</subfield>
    <subfield code="7">as</subfield>
  </datafield>
</record>
<record type="Bibliographic">
  <leader>01032pam a2200289 c 4500</leader>
  <controlfield tag="001">961741023</controlfield>
  <controlfield tag="003">DE-101</controlfield>
  <controlfield tag="005">20230921184407.0</controlfield>
  <controlfield tag="007">tu</controlfield>
  <controlfield tag="008">010611s2001    gw ||||| |||| 00||||ger  </controlfield>
  <datafield ind1="7" ind2=" " tag="016">
    <subfield code="2">DE-101</subfield>
    <subfield code="a">961741023</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="020">
    <subfield code="a">3150000319</subfield>
    <subfield code="9">3-15-000031-9</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-599)DNB961741023</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">1145</subfield>
    <subfield code="b">ger</subfield>
    <subfield code="c">DE-101</subfield>
    <subfield code="d">9999</subfield>
    <subfield code="e">rda</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="041">
    <subfield code="a">ger</subfield>
    <subfield code="h">eng</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="044">
    <subfield code="c">XA-DE</subfield>
  </datafield>
  <datafield ind1="7" ind2="4" tag="082">
    <subfield code="a">820</subfield>
    <subfield code="a">B</subfield>
    <subfield code="q">DE-101</subfield>
    <subfield code="2">23sdnb</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="0">(DE-588)118613723</subfield>
    <subfield code="0">https://d-nb.info/gnd/118613723</subfield>
    <subfield code="0">(DE-101)118613723</subfield>
    <subfield code="a">Shakespeare, William</subfield>
    <subfield code="d">1564-1616</subfield>
    <subfield code="e">Verfasser</subfield>
    <subfield code="4">aut</subfield>
    <subfield code="2">gnd</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="240">
    <subfield code="a">Hamlet</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="245">
    <subfield code="a">Hamlet</subfield>
    <subfield code="b">Prinz von Dänemark</subfield>
    <subfield code="c">William Shakespeare ; übersetzt von August Wilhelm Schlegel</subfield>
  </datafield>
  <datafield ind1=" " ind2="1" tag="264">
    <subfield code="a">Stuttgart</subfield>
    <subfield code="b">Reclam</subfield>
    <subfield code="c">2001</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="300">
    <subfield code="a">135 Seiten</subfield>
    <subfield code="c">15 cm</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="336">
    <subfield code="a">Text</subfield>
    <subfield code="b">txt</subfield>
    <subfield code="2">rdacontent</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="338">
    <subfield code="a">Band</subfield>
    <subfield code="b">nc</subfield>
    <subfield code="2">rdacarrier</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="490">
    <subfield code="a">Reclams Universal-Bibliothek</subfield>
    <subfield code="v">Nr. 31</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="700">
    <subfield code="a">Schlegel, August Wilhelm &#152;von&#156;</subfield>
    <subfield code="d">1767-1845</subfield>
    <subfield code="e">Übersetzer</subfield>
    <subfield code="4">trl</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="830">
    <subfield code="a">Reclams Universal-Bibliothek</subfield>
    <subfield code="v">31</subfield>
    <subfield code="w">(DE-101)010001360</subfield>
    <subfield code="7">as</subfield>
  </datafield>
</record>
<record type="Bibliographic">
  <leader>01001pam a2200289 c 4500</leader>
  <controlfield tag="001">954377192</controlfield>
  <controlfield tag="003">DE-101</controlfield>
  <controlfield tag="005">20230921184407.0</controlfield>
  <controlfield tag="007">tu</controlfield>
  <controlfield tag="008">980611s1998    gw ||||| |||| 00||||ger  </controlfield>
  <datafield ind1="7" ind2=" " tag="016">
    <subfield code="2">DE-101</subfield>
    <subfield code="a">954377192</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="020">
    <subfield code="a">3150096766</subfield>
    <subfield code="9">3-15-009676-6</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-599)DNB954377192</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">1145</subfield>
    <subfield code="b">ger</subfield>
    <subfield code="c">DE-101</subfield>
    <subfield code="d">9999</subfield>
    <subfield code="e">rda</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="041">
    <subfield code="a">ger</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="044">
    <subfield code="c">XA-DE</subfield>
  </datafield>
  <datafield ind1="7" ind2="4" tag="082">
    <subfield code="a">830</subfield>
    <subfield code="a">B</subfield>
    <subfield code="q">DE-101</subfield>
    <subfield code="2">23sdnb</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="0">(DE-588)118559230</subfield>
    <subfield code="0">https://d-nb.info/gnd/118559230</subfield>
    <subfield code="0">(DE-101)118559230</subfield>
    <subfield code="a">Kafka, Franz</subfield>
    <subfield code="d">1883-1924</subfield>
    <subfield code="e">Verfasser</subfield>
    <subfield code="4">aut</subfield>
    <subfield code="2">gnd</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="240">
    <subfield code="0">(DE-588)4099250-0</subfield>
    <subfield code="0">https://d-nb.info/gnd/4099250-0</subfield>
    <subfield code="0">(DE-101)040992500</subfield>
    <subfield code="a">&#152;Der&#156; Prozess</subfield>
    <subfield code="2">gnd</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="245">
    <subfield code="a">&#152;Der&#156; Proceß</subfield>
    <subfield code="b">Roman</subfield>
    <subfield code="c">Franz Kafka</subfield>
  </datafield>
  <datafield ind1="3" ind2=" " tag="246">
    <subfield code="a">Der Prozess</subfield>
  </datafield>
  <datafield ind1=" " ind2="1" tag="264">
    <subfield code="a">Stuttgart</subfield>
    <subfield code="b">Reclam</subfield>
    <subfield code="c">1998</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="300">
    <subfield code="a">248 Seiten</subfield>
    <subfield code="c">15 cm</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="336">
    <subfield code="a">Text</subfield>
    <subfield code="b">txt</subfield>
    <subfield code="2">rdacontent</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="338">
    <subfield code="a">Band</subfield>
    <subfield code="b">nc</subfield>
    <subfield code="2">rdacarrier</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="490">
    <subfield code="a">Reclams Universal-Bibliothek</subfield>
    <subfield code="v">Nr. 9676</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="830">
    <subfield code="a">Reclams Universal-Bibliothek</subfield>
    <subfield code="v">9676</subfield>
    <subfield code="w">(DE-101)010001360</subfield>
    <subfield code="7">as</subfield>
  </datafield>
</record>
<record type="Bibliographic">
  <leader>00861pam a2200265 c 4500</leader>
  <controlfield tag="001">961742550</controlfield>
  <controlfield tag="003">DE-101</controlfield>
  <controlfield tag="005">20230921184407.0</controlfield>
  <controlfield tag="007">tu</controlfield>
  <controlfield tag="008">010611s2001    gw ||||| |||| 00||||ger  </controlfield>
  <datafield ind1="7" ind2=" " tag="016">
    <subfield code="2">DE-101</subfield>
    <subfield code="a">961742550</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="020">
    <subfield code="a">3150099005</subfield>
    <subfield code="9">3-15-009900-5</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(DE-599)DNB961742550</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">1145</subfield>
    <subfield code="b">ger</subfield>
    <subfield code="c">DE-101</subfield>
    <subfield code="d">9999</subfield>
    <subfield code="e">rda</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="041">
    <subfield code="a">ger</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="044">
    <subfield code="c">XA-DE</subfield>
  </datafield>
  <datafield ind1="7" ind2="4" tag="082">
    <subfield code="a">830</subfield>
    <subfield code="a">B</subfield>
    <subfield code="q">DE-101</subfield>
    <subfield code="2">23sdnb</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="0">(DE-588)118559230</subfield>
    <subfield code="0">https://d-nb.info/gnd/118559230</subfield>
    <subfield code="0">(DE-101)118559230</subfield>
    <subfield code="a">Kafka, Franz</subfield>
    <subfield code="d">1883-1924</subfield>
    <subfield code="e">Verfasser</subfield>
    <subfield code="4">aut</subfield>
    <subfield code="2">gnd</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="245">
    <subfield code="a">&#152;Die&#156; Verwandlung</subfield>
    <subfield code="c">Franz Kafka</subfield>
  </datafield>
  <datafield ind1=" " ind2="1" tag="264">
    <subfield code="a">Stuttgart</subfield>
    <subfield code="b">Reclam</subfield>
    <subfield code="c">2001</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="300">
    <subfield code="a">79 Seiten</subfield>
    <subfield code="c">15 cm</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="336">
    <subfield code="a">Text</subfield>
    <subfield code="b">txt</subfield>
    <subfield code="2">rdacontent</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="338">
    <subfield code="a">Band</subfield>
    <subfield code="b">nc</subfield>
    <subfield code="2">rdacarrier</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="490">
    <subfield code="a">Reclams Universal-Bibliothek</subfield>
    <subfield code="v">Nr. 9900</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="830">
    <subfield code="a">Reclams Universal-Bibliothek</subfield>
    <subfield code="v">9900</subfield>
    <subfield code="w">(DE-101)010001360</subfield>
    <subfield code="7">as</subfield>
  </datafield>
</record>
</collection>
