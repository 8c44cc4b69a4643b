<?xml version="1.0" encoding="UTF-8"?>
<collection xmlns="http://www.loc.gov/MARC21/slim">
<record>
  <leader>00308cz  a2200133n  4500</leader>
  <controlfield tag="001">sh 85047114 </controlfield>
  <controlfield tag="003">DLC</controlfield>
  <controlfield tag="005">20210308071522.0</controlfield>
  <controlfield tag="008">860211i| anannbabn          |a ana      </controlfield>
  <datafield ind1=" " ind2=" " tag="010">
    <subfield code="a">sh 85047114 </subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DLC</subfield>
    <subfield code="b">eng</subfield>
    <subfield code="c">DLC</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="150">
    <subfield code="a">Fantasy fiction</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="450">
    <subfield code="a">Heroic fantasy (Fiction)</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="550">
    <subfield code="w">g</subfield>
    <subfield code="a">Fiction</subfield>
  </datafield>
</record>
<record>
  <leader>00291cz  a2200121n  4500</leader>
  <controlfield tag="001">sh 85085022 </controlfield>
  <controlfield tag="003">DLC</controlfield>
  <controlfield tag="005">20210308071522.0</controlfield>
  <controlfield tag="008">860211i| anannbabn          |a ana      </controlfield>
  <datafield ind1=" " ind2=" " tag="010">
    <subfield code="a">sh 85085022 </subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DLC</subfield>
    <subfield code="b">eng</subfield>
    <subfield code="c">DLC</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="150">
    <subfield code="a">Middle Earth (Imaginary place)</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="550">
    <subfield code="w">g</subfield>
    <subfield code="a">Imaginary places</subfield>
  </datafield>
</record>
<record>
  <leader>00280cz  a2200133n  4500</leader>
  <controlfield tag="001">sh 85147215 </controlfield>
  <controlfield tag="003">DLC</controlfield>
  <controlfield tag="005">20210308071522.0</controlfield>
  <controlfield tag="008">860211i| anannbabn          |a ana      </controlfield>
  <datafield ind1=" " ind2=" " tag="010">
    <subfield code="a">sh 85147215 </subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DLC</subfield>
    <subfield code="b">eng</subfield>
    <subfield code="c">DLC</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="150">
    <subfield code="a">Wizards</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="450">
    <subfield code="a">Sorcerers</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="550">
    <subfield code="a">Magic</subfield>
  </datafield>
</record>
<record>
  <leader>00301cz  a2200145n  4500</leader>
  <controlfield tag="001">sh 85079596 </controlfield>
  <controlfield tag="003">DLC</controlfield>
  <controlfield tag="005">20210308071522.0</controlfield>
  <controlfield tag="008">860211i| anannbabn          |a ana      </controlfield>
  <datafield ind1=" " ind2=" " tag="010">
    <subfield code="a">sh 85079596 </subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DLC</subfield>
    <subfield code="b">eng</subfield>
    <subfield code="c">DLC</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="150">
    <subfield code="a">Magic</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="450">
    <subfield code="a">Sorcery</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="450">
    <subfield code="a">Spells</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="550">
    <subfield code="a">Wizards</subfield>
  </datafield>
</record>
<record>
  <leader>00275cz  a2200121n  4500</leader>
  <controlfield tag="001">sh 85043018 </controlfield>
  <controlfield tag="003">DLC</controlfield>
  <controlfield tag="005">20210308071522.0</controlfield>
  <controlfield tag="008">860211i| anannbabn          |a ana      </controlfield>
  <datafield ind1=" " ind2=" " tag="010">
    <subfield code="a">sh 85043018 </subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DLC</subfield>
    <subfield code="b">eng</subfield>
    <subfield code="c">DLC</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="150">
    <subfield code="a">End of the world</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="450">
    <subfield code="a">World, End of the</subfield>
  </datafield>
</record>
</collection>
