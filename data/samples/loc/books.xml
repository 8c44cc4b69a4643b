<?xml version="1.0" encoding="UTF-8"?>
<collection xmlns="http://www.loc.gov/MARC21/slim">
<record>
  <leader>00635cam a2200205 a 4500</leader>
  <controlfield tag="001">   38005859 </controlfield>
  <controlfield tag="003">DLC</controlfield>
  <controlfield tag="005">20190614093015.0</controlfield>
  <controlfield tag="008">900312s1937    enk           000 1 eng  </controlfield>
  <datafield ind1=" " ind2=" " tag="010">
    <subfield code="a">   38005859 </subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(OCoLC)1827184</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DLC</subfield>
    <subfield code="c">DLC</subfield>
    <subfield code="d">DLC</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="050">
    <subfield code="a">PR6039.O32</subfield>
    <subfield code="b">H6 1937</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Tolkien, J. R. R.</subfield>
    <subfield code="q">(John Ronald Reuel),</subfield>
    <subfield code="d">1892-1973.</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="240">
    <subfield code="a">Hobbit</subfield>
  </datafield>
  <datafield ind1="1" ind2="4" tag="245">
    <subfield code="a">The hobbit :</subfield>
    <subfield code="b">or, There and back again /</subfield>
    <subfield code="c">by J.R.R. Tolkien.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="260">
    <subfield code="a">London :</subfield>
    <subfield code="b">Allen &amp; Unwin,</subfield>
    <subfield code="c">1937.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="300">
    <subfield code="a">310 p. :</subfield>
    <subfield code="b">ill., maps ;</subfield>
    <subfield code="c">20 cm.</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="650">
    <subfield code="a">Middle Earth (Imaginary place)</subfield>
    <subfield code="v">Fiction.</subfield>
  </datafield>
  <datafield ind1=" " ind2="7" tag="655">
    <subfield code="a">Fantasy fiction.</subfield>
    <subfield code="2">lcgft</subfield>
  </datafield>
</record>
<record>
  <leader>00847cam a2200253 a 4500</leader>
  <controlfield tag="001">  2001276594</controlfield>
  <controlfield tag="003">DLC</controlfield>
  <controlfield tag="005">20190614093015.0</controlfield>
  <controlfield tag="008">900312s2001    mau           000 1 eng  </controlfield>
  <datafield ind1=" " ind2=" " tag="010">
    <subfield code="a">  2001276594</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="020">
    <subfield code="a">0618162216</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(OCoLC)48050210</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DLC</subfield>
    <subfield code="c">DLC</subfield>
    <subfield code="d">DLC</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="050">
    <subfield code="a">PR6039.O32</subfield>
    <subfield code="b">H6 2001</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="082">
    <subfield code="a">823/.912</subfield>
    <subfield code="2">21</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Tolkien, J. R. R.</subfield>
    <subfield code="q">(John Ronald Reuel),</subfield>
    <subfield code="d">1892-1973.</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="240">
    <subfield code="a">Hobbit</subfield>
  </datafield>
  <datafield ind1="1" ind2="4" tag="245">
    <subfield code="a">The hobbit, or, There and back again /</subfield>
    <subfield code="c">J.R.R. Tolkien.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="260">
    <subfield code="a">Boston :</subfield>
    <subfield code="b">Houghton Mifflin,</subfield>
    <subfield code="c">2001.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="300">
    <subfield code="a">330 p. :</subfield>
    <subfield code="b">ill., maps ;</subfield>
    <subfield code="c">22 cm.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="520">
    <subfield code="a">A wizard and thirteen dwarves talk Bilbo Baggins into helping them take back their treasure from a dragon.</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="650">
    <subfield code="a">Middle Earth (Imaginary place)</subfield>
    <subfield code="v">Fiction.</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="650">
    <subfield code="a">Dragons</subfield>
    <subfield code="v">Fiction.</subfield>
  </datafield>
  <datafield ind1=" " ind2="7" tag="655">
    <subfield code="a">Fantasy fiction.</subfield>
    <subfield code="2">lcgft</subfield>
  </datafield>
</record>
<record>
  <leader>00851cam a2200265 aa4500</leader>
  <controlfield tag="001">   67012274 </controlfield>
  <controlfield tag="003">DLC</controlfield>
  <controlfield tag="005">20190614093015.0</controlfield>
  <controlfield tag="008">900312s1967    mau           000 1 eng  </controlfield>
  <datafield ind1=" " ind2=" " tag="010">
    <subfield code="a">   67012274 </subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="020">
    <subfield code="a">0395489326</subfield>
    <subfield code="q">set</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="020">
    <subfield code="a">0395489318</subfield>
    <subfield code="q">v. 1</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="020">
    <subfield code="a">0395489334</subfield>
    <subfield code="q">v. 2</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="020">
    <subfield code="a">039548930X</subfield>
    <subfield code="q">v. 3</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(OCoLC)1487587</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DLC</subfield>
    <subfield code="c">DLC</subfield>
    <subfield code="d">DLC</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="050">
    <subfield code="a">PR6039.O32</subfield>
    <subfield code="b">L6 1967</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Tolkien, J. R. R.</subfield>
    <subfield code="q">(John Ronald Reuel),</subfield>
    <subfield code="d">1892-1973.</subfield>
  </datafield>
  <datafield ind1="1" ind2="4" tag="245">
    <subfield code="a">The lord of the rings /</subfield>
    <subfield code="c">by J.R.R. Tolkien.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="250">
    <subfield code="a">2nd ed.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="260">
    <subfield code="a">Boston :</subfield>
    <subfield code="b">Houghton Mifflin,</subfield>
    <subfield code="c">1967.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="300">
    <subfield code="a">3 v. :</subfield>
    <subfield code="b">maps ;</subfield>
    <subfield code="c">23 cm.</subfield>
  </datafield>
  <datafield ind1="0" ind2=" " tag="505">
    <subfield code="a">v. 1. The fellowship of the ring -- v. 2. The two towers -- v. 3. The return of the king.</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="650">
    <subfield code="a">Middle Earth (Imaginary place)</subfield>
    <subfield code="v">Fiction.</subfield>
  </datafield>
  <datafield ind1=" " ind2="7" tag="655">
    <subfield code="a">Fantasy fiction.</subfield>
    <subfield code="2">lcgft</subfield>
  </datafield>
</record>
<record>
  <leader>00692cam a2200229 a 4500</leader>
  <controlfield tag="001">  2004275215</controlfield>
  <controlfield tag="003">DLC</controlfield>
  <controlfield tag="005">20190614093015.0</controlfield>
  <controlfield tag="008">900312s2004    mau           000 1 eng  </controlfield>
  <datafield ind1=" " ind2=" " tag="010">
    <subfield code="a">  2004275215</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="020">
    <subfield code="a">0618517650</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(OCoLC)56842401</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DLC</subfield>
    <subfield code="c">DLC</subfield>
    <subfield code="d">DLC</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="050">
    <subfield code="a">PR6039.O32</subfield>
    <subfield code="b">L6 2004</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="082">
    <subfield code="a">823/.912</subfield>
    <subfield code="2">22</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Tolkien, J. R. R.</subfield>
    <subfield code="q">(John Ronald Reuel),</subfield>
    <subfield code="d">1892-1973.</subfield>
  </datafield>
  <datafield ind1="1" ind2="4" tag="245">
    <subfield code="a">The lord of the rings /</subfield>
    <subfield code="c">by J.R.R. Tolkien.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="250">
    <subfield code="a">50th anniversary ed.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="260">
    <subfield code="a">Boston :</subfield>
    <subfield code="b">Houghton Mifflin,</subfield>
    <subfield code="c">2004.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="300">
    <subfield code="a">xxv, 1157 p. :</subfield>
    <subfield code="b">maps ;</subfield>
    <subfield code="c">25 cm.</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="650">
    <subfield code="a">Middle Earth (Imaginary place)</subfield>
    <subfield code="v">Fiction.</subfield>
  </datafield>
  <datafield ind1=" " ind2="7" tag="655">
    <subfield code="a">Fantasy fiction.</subfield>
    <subfield code="2">lcgft</subfield>
  </datafield>
</record>
<record>
  <leader>00649cam a2200217 a 4500</leader>
  <controlfield tag="001">   77008081 </controlfield>
  <controlfield tag="003">DLC</controlfield>
  <controlfield tag="005">20190614093015.0</controlfield>
  <controlfield tag="008">900312s1977    mau           000 0 eng  </controlfield>
  <datafield ind1=" " ind2=" " tag="010">
    <subfield code="a">   77008081 </subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="020">
    <subfield code="a">0395253608</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(OCoLC)3046822</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DLC</subfield>
    <subfield code="c">DLC</subfield>
    <subfield code="d">DLC</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="050">
    <subfield code="a">PR6039.O32</subfield>
    <subfield code="b">Z62 1977</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="082">
    <subfield code="a">828/.9/1209</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Carpenter, Humphrey.</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="245">
    <subfield code="a">Tolkien :</subfield>
    <subfield code="b">a biography /</subfield>
    <subfield code="c">Humphrey Carpenter.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="260">
    <subfield code="a">Boston :</subfield>
    <subfield code="b">Houghton Mifflin,</subfield>
    <subfield code="c">1977.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="300">
    <subfield code="a">287 p. :</subfield>
    <subfield code="b">ill. ;</subfield>
    <subfield code="c">24 cm.</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="600">
    <subfield code="a">Tolkien, J. R. R.</subfield>
    <subfield code="q">(John Ronald Reuel),</subfield>
    <subfield code="d">1892-1973.</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="650">
    <subfield code="a">Authors, English</subfield>
    <subfield code="y">20th century</subfield>
    <subfield code="v">Biography.</subfield>
  </datafield>
</record>
<record>
  <leader>00814cam a2200277 a 4500</leader>
  <controlfield tag="001">  2003269371</controlfield>
  <controlfield tag="003">DLC</controlfield>
  <controlfield tag="005">20190614093015.0</controlfield>
  <controlfield tag="008">900312s2003    enk           000 d eng  </controlfield>
  <datafield ind1=" " ind2=" " tag="010">
    <subfield code="a">  2003269371</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="020">
    <subfield code="a">0521532523</subfield>
    <subfield code="q">pbk.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(OCoLC)51316108</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DLC</subfield>
    <subfield code="c">DLC</subfield>
    <subfield code="d">DLC</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="050">
    <subfield code="a">PR2807.A2</subfield>
    <subfield code="b">E38 2003</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="082">
    <subfield code="a">822.3/3</subfield>
    <subfield code="2">21</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Shakespeare, William,</subfield>
    <subfield code="d">1564-1616.</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="240">
    <subfield code="a">Hamlet</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="245">
    <subfield code="a">Hamlet, Prince of Denmark /</subfield>
    <subfield code="c">edited by Philip Edwards.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="250">
    <subfield code="a">Updated ed.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="260">
    <subfield code="a">Cambridge :</subfield>
    <subfield code="b">Cambridge University Press,</subfield>
    <subfield code="c">2003.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="300">
    <subfield code="a">xii, 258 p. :</subfield>
    <subfield code="b">ill. ;</subfield>
    <subfield code="c">23 cm.</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="490">
    <subfield code="a">The new Cambridge Shakespeare</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="650">
    <subfield code="a">Revenge</subfield>
    <subfield code="v">Drama.</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="651">
    <subfield code="a">Denmark</subfield>
    <subfield code="v">Drama.</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="700">
    <subfield code="a">Edwards, Philip,</subfield>
    <subfield code="e">editor.</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="830">
    <subfield code="a">New Cambridge Shakespeare.</subfield>
  </datafield>
</record>
<record>
  <leader>00745cam a2200241 a 4500</leader>
  <controlfield tag="001">   96015447 </controlfield>
  <controlfield tag="003">DLC</controlfield>
  <controlfield tag="005">20190614093015.0</controlfield>
  <controlfield tag="008">900312s1997    enk           000 d eng  </controlfield>
  <datafield ind1=" " ind2=" " tag="010">
    <subfield code="a">   96015447 </subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="020">
    <subfield code="a">052129455X</subfield>
    <subfield code="q">pbk.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(OCoLC)34514847</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DLC</subfield>
    <subfield code="c">DLC</subfield>
    <subfield code="d">DLC</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="050">
    <subfield code="a">PR2823.A2</subfield>
    <subfield code="b">B73 1997</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="082">
    <subfield code="a">822.3/3</subfield>
    <subfield code="2">20</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Shakespeare, William,</subfield>
    <subfield code="d">1564-1616.</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="245">
    <subfield code="a">Macbeth /</subfield>
    <subfield code="c">edited by A.R. Braunmuller.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="260">
    <subfield code="a">Cambridge :</subfield>
    <subfield code="b">Cambridge University Press,</subfield>
    <subfield code="c">1997.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="300">
    <subfield code="a">xxii, 279 p. :</subfield>
    <subfield code="b">ill. ;</subfield>
    <subfield code="c">24 cm.</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="490">
    <subfield code="a">The new Cambridge Shakespeare</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="651">
    <subfield code="a">Scotland</subfield>
    <subfield code="x">Kings and rulers</subfield>
    <subfield code="v">Drama.</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="700">
    <subfield code="a">Braunmuller, A. R.,</subfield>
    <subfield code="d">1945-</subfield>
    <subfield code="e">editor.</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="830">
    <subfield code="a">New Cambridge Shakespeare.</subfield>
  </datafield>
</record>
<record>
  <leader>00635cam a2200217 a 4500</leader>
  <controlfield tag="001">  2007021647</controlfield>
  <controlfield tag="003">DLC</controlfield>
  <controlfield tag="005">20190614093015.0</controlfield>
  <controlfield tag="008">900312s2007    nyu           000 0 eng  </controlfield>
  <datafield ind1=" " ind2=" " tag="010">
    <subfield code="a">  2007021647</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="020">
    <subfield code="a">9780060740221</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(OCoLC)136782567</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DLC</subfield>
    <subfield code="c">DLC</subfield>
    <subfield code="d">DLC</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="050">
    <subfield code="a">PR2895</subfield>
    <subfield code="b">.B79 2007</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="082">
    <subfield code="a">822.3/3</subfield>
    <subfield code="2">22</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Bryson, Bill.</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="245">
    <subfield code="a">Shakespeare :</subfield>
    <subfield code="b">the world as stage /</subfield>
    <subfield code="c">Bill Bryson.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="260">
    <subfield code="a">New York :</subfield>
    <subfield code="b">HarperCollins,</subfield>
    <subfield code="c">2007.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="300">
    <subfield code="a">199 p. ;</subfield>
    <subfield code="c">19 cm.</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="600">
    <subfield code="a">Shakespeare, William,</subfield>
    <subfield code="d">1564-1616.</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="650">
    <subfield code="a">Dramatists, English</subfield>
    <subfield code="y">Early modern, 1500-1700</subfield>
    <subfield code="v">Biography.</subfield>
  </datafield>
</record>
<record>
  <leader>00529cam a2200193 a 4500</leader>
  <controlfield tag="001">   65022547 </controlfield>
  <controlfield tag="003">DLC</controlfield>
  <controlfield tag="005">20190614093015.0</controlfield>
  <controlfield tag="008">900312s1965    pau           000 1 eng  </controlfield>
  <datafield ind1=" " ind2=" " tag="010">
    <subfield code="a">   65022547 </subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(OCoLC)1371179</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DLC</subfield>
    <subfield code="c">DLC</subfield>
    <subfield code="d">DLC</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="050">
    <subfield code="a">PS3558.E63</subfield>
    <subfield code="b">D8 1965</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Herbert, Frank.</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="245">
    <subfield code="a">Dune /</subfield>
    <subfield code="c">Frank Herbert.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="260">
    <subfield code="a">Philadelphia :</subfield>
    <subfield code="b">Chilton Books,</subfield>
    <subfield code="c">1965.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="300">
    <subfield code="a">412 p. :</subfield>
    <subfield code="b">map ;</subfield>
    <subfield code="c">25 cm.</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="650">
    <subfield code="a">Dune (Imaginary place)</subfield>
    <subfield code="v">Fiction.</subfield>
  </datafield>
  <datafield ind1=" " ind2="7" tag="655">
    <subfield code="a">Science fiction.</subfield>
    <subfield code="2">lcgft</subfield>
  </datafield>
</record>
<record>
  <leader>00618cam a2200217 a 4500</leader>
  <controlfield tag="001">   77085289 </controlfield>
  <controlfield tag="003">DLC</controlfield>
  <controlfield tag="005">20190614093015.0</controlfield>
  <controlfield tag="008">900312s1969    nyu           000 1 eng  </controlfield>
  <datafield ind1=" " ind2=" " tag="010">
    <subfield code="a">   77085289 </subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(OCoLC)32388</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DLC</subfield>
    <subfield code="c">DLC</subfield>
    <subfield code="d">DLC</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="050">
    <subfield code="a">PS3558.E63</subfield>
    <subfield code="b">D86 1969</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Herbert, Frank.</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="245">
    <subfield code="a">Dune messiah /</subfield>
    <subfield code="c">Frank Herbert.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="260">
    <subfield code="a">New York :</subfield>
    <subfield code="b">Putnam,</subfield>
    <subfield code="c">1969.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="300">
    <subfield code="a">256 p. ;</subfield>
    <subfield code="c">22 cm.</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="490">
    <subfield code="a">Dune chronicles ;</subfield>
    <subfield code="v">bk. 2</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="650">
    <subfield code="a">Dune (Imaginary place)</subfield>
    <subfield code="v">Fiction.</subfield>
  </datafield>
  <datafield ind1=" " ind2="7" tag="655">
    <subfield code="a">Science fiction.</subfield>
    <subfield code="2">lcgft</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="800">
    <subfield code="a">Herbert, Frank.</subfield>
    <subfield code="t">Dune chronicles ;</subfield>
    <subfield code="v">bk. 2.</subfield>
  </datafield>
</record>
<record>
  <leader>00897cam a2200277 a 4500</leader>
  <controlfield tag="001">   97039059 </controlfield>
  <controlfield tag="003">DLC</controlfield>
  <controlfield tag="005">20190614093015.0</controlfield>
  <controlfield tag="008">900312s1998    nyu    j      000 1 eng  </controlfield>
  <datafield ind1=" " ind2=" " tag="010">
    <subfield code="a">   97039059 </subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="020">
    <subfield code="a">0590353403</subfield>
    <subfield code="q">hardcover</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(OCoLC)37975719</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DLC</subfield>
    <subfield code="c">DLC</subfield>
    <subfield code="d">DLC</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="050">
    <subfield code="a">PZ7.R79835</subfield>
    <subfield code="b">Har 1998</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="082">
    <subfield code="a">[Fic]</subfield>
    <subfield code="2">21</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Rowling, J. K.</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="240">
    <subfield code="a">Harry Potter and the philosopher's stone</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="245">
    <subfield code="a">Harry Potter and the sorcerer's stone /</subfield>
    <subfield code="c">by J.K. Rowling ; illustrations by Mary GrandPré.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="250">
    <subfield code="a">1st American ed.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="260">
    <subfield code="a">New York :</subfield>
    <subfield code="b">Arthur A. Levine Books,</subfield>
    <subfield code="c">1998.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="300">
    <subfield code="a">vi, 309 p. :</subfield>
    <subfield code="b">ill. ;</subfield>
    <subfield code="c">24 cm.</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="490">
    <subfield code="a">Harry Potter ;</subfield>
    <subfield code="v">year 1</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="650">
    <subfield code="a">Wizards</subfield>
    <subfield code="v">Juvenile fiction.</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="650">
    <subfield code="a">Magic</subfield>
    <subfield code="v">Juvenile fiction.</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="700">
    <subfield code="a">GrandPré, Mary,</subfield>
    <subfield code="e">illustrator.</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="800">
    <subfield code="a">Rowling, J. K.</subfield>
    <subfield code="t">Harry Potter ;</subfield>
    <subfield code="v">1.</subfield>
  </datafield>
</record>
<record>
  <leader>00838cam a2200265 a 4500</leader>
  <controlfield tag="001">   98046370 </controlfield>
  <controlfield tag="003">DLC</controlfield>
  <controlfield tag="005">20190614093015.0</controlfield>
  <controlfield tag="008">900312s1999    nyu    j      000 1 eng  </controlfield>
  <datafield ind1=" " ind2=" " tag="010">
    <subfield code="a">   98046370 </subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="020">
    <subfield code="a">0439064864</subfield>
    <subfield code="q">hardcover</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(OCoLC)39897727</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DLC</subfield>
    <subfield code="c">DLC</subfield>
    <subfield code="d">DLC</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="050">
    <subfield code="a">PZ7.R79835</subfield>
    <subfield code="b">Haj 1999</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="082">
    <subfield code="a">[Fic]</subfield>
    <subfield code="2">21</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Rowling, J. K.</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="245">
    <subfield code="a">Harry Potter and the chamber of secrets /</subfield>
    <subfield code="c">by J.K. Rowling ; illustrations by Mary GrandPré.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="250">
    <subfield code="a">1st American ed.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="260">
    <subfield code="a">New York :</subfield>
    <subfield code="b">Arthur A. Levine Books,</subfield>
    <subfield code="c">1999.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="300">
    <subfield code="a">341 p. :</subfield>
    <subfield code="b">ill. ;</subfield>
    <subfield code="c">24 cm.</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="490">
    <subfield code="a">Harry Potter ;</subfield>
    <subfield code="v">year 2</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="650">
    <subfield code="a">Wizards</subfield>
    <subfield code="v">Juvenile fiction.</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="650">
    <subfield code="a">Magic</subfield>
    <subfield code="v">Juvenile fiction.</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="700">
    <subfield code="a">GrandPré, Mary,</subfield>
    <subfield code="e">illustrator.</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="800">
    <subfield code="a">Rowling, J. K.</subfield>
    <subfield code="t">Harry Potter ;</subfield>
    <subfield code="v">2.</subfield>
  </datafield>
</record>
<record>
  <leader>00843cam a2200265 a 4500</leader>
  <controlfield tag="001">   99023982 </controlfield>
  <controlfield tag="003">DLC</controlfield>
  <controlfield tag="005">20190614093015.0</controlfield>
  <controlfield tag="008">900312s1999    nyu    j      000 1 eng  </controlfield>
  <datafield ind1=" " ind2=" " tag="010">
    <subfield code="a">   99023982 </subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="020">
    <subfield code="a">0439136350</subfield>
    <subfield code="q">hardcover</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(OCoLC)41266045</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DLC</subfield>
    <subfield code="c">DLC</subfield>
    <subfield code="d">DLC</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="050">
    <subfield code="a">PZ7.R79835</subfield>
    <subfield code="b">Ham 1999</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="082">
    <subfield code="a">[Fic]</subfield>
    <subfield code="2">21</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Rowling, J. K.</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="245">
    <subfield code="a">Harry Potter and the prisoner of Azkaban /</subfield>
    <subfield code="c">by J.K. Rowling ; illustrations by Mary GrandPré.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="250">
    <subfield code="a">1st American ed.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="260">
    <subfield code="a">New York :</subfield>
    <subfield code="b">Arthur A. Levine Books,</subfield>
    <subfield code="c">1999.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="300">
    <subfield code="a">ix, 435 p. :</subfield>
    <subfield code="b">ill. ;</subfield>
    <subfield code="c">24 cm.</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="490">
    <subfield code="a">Harry Potter ;</subfield>
    <subfield code="v">year 3</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="650">
    <subfield code="a">Wizards</subfield>
    <subfield code="v">Juvenile fiction.</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="650">
    <subfield code="a">Magic</subfield>
    <subfield code="v">Juvenile fiction.</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="700">
    <subfield code="a">GrandPré, Mary,</subfield>
    <subfield code="e">illustrator.</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="800">
    <subfield code="a">Rowling, J. K.</subfield>
    <subfield code="t">Harry Potter ;</subfield>
    <subfield code="v">3.</subfield>
  </datafield>
</record>
<record>
  <leader>00722cam a2200241 a 4500</leader>
  <controlfield tag="001">   90050362 </controlfield>
  <controlfield tag="003">DLC</controlfield>
  <controlfield tag="005">20190614093015.0</controlfield>
  <controlfield tag="008">900312s1990    nyu           000 1 eng  </controlfield>
  <datafield ind1=" " ind2=" " tag="010">
    <subfield code="a">   90050362 </subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="020">
    <subfield code="a">0894808532</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(OCoLC)21910176</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DLC</subfield>
    <subfield code="c">DLC</subfield>
    <subfield code="d">DLC</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="050">
    <subfield code="a">PR6057.A319</subfield>
    <subfield code="b">G66 1990</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="082">
    <subfield code="a">823/.914</subfield>
    <subfield code="2">20</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Gaiman, Neil.</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="245">
    <subfield code="a">Good omens :</subfield>
    <subfield code="b">the nice and accurate prophecies of Agnes Nutter, witch /</subfield>
    <subfield code="c">Neil Gaiman and Terry Pratchett.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="260">
    <subfield code="a">New York :</subfield>
    <subfield code="b">Workman,</subfield>
    <subfield code="c">1990.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="300">
    <subfield code="a">354 p. ;</subfield>
    <subfield code="c">24 cm.</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="650">
    <subfield code="a">End of the world</subfield>
    <subfield code="v">Fiction.</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="650">
    <subfield code="a">Angels</subfield>
    <subfield code="v">Fiction.</subfield>
  </datafield>
  <datafield ind1=" " ind2="7" tag="655">
    <subfield code="a">Fantasy fiction.</subfield>
    <subfield code="2">lcgft</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="700">
    <subfield code="a">Pratchett, Terry,</subfield>
    <subfield code="e">author.</subfield>
  </datafield>
</record>
<record>
  <leader>00696cam a2200217 a 4500</leader>
  <controlfield tag="001">   31035230 </controlfield>
  <controlfield tag="003">DLC</controlfield>
  <controlfield tag="005">20190614093015.0</controlfield>
  <controlfield tag="008">900312s1885    nyu           000 1 eng  </controlfield>
  <datafield ind1=" " ind2=" " tag="010">
    <subfield code="a">   31035230 </subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(OCoLC)29489461</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DLC</subfield>
    <subfield code="c">DLC</subfield>
    <subfield code="d">DLC</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="050">
    <subfield code="a">PS1305</subfield>
    <subfield code="b">.A1 1885</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Twain, Mark,</subfield>
    <subfield code="d">1835-1910.</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="245">
    <subfield code="a">Adventures of Huckleberry Finn :</subfield>
    <subfield code="b">(Tom Sawyer's comrade) /</subfield>
    <subfield code="c">by Mark Twain.</subfield>
  </datafield>
  <datafield ind1="3" ind2="0" tag="246">
    <subfield code="a">Huckleberry Finn</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="260">
    <subfield code="a">New York :</subfield>
    <subfield code="b">Charles L. Webster and Company,</subfield>
    <subfield code="c">1885.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="300">
    <subfield code="a">366 p. :</subfield>
    <subfield code="b">ill. ;</subfield>
    <subfield code="c">22 cm.</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="650">
    <subfield code="a">Boys</subfield>
    <subfield code="v">Fiction.</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="651">
    <subfield code="a">Mississippi River</subfield>
    <subfield code="v">Fiction.</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="700">
    <subfield code="a">Kemble, E. W.</subfield>
    <subfield code="q">(Edward Windsor),</subfield>
    <subfield code="d">1861-1933,</subfield>
    <subfield code="e">illustrator.</subfield>
  </datafield>
</record>
<record>
  <leader>00557cam a2200217 a 4500</leader>
  <controlfield tag="001">   85041062 </controlfield>
  <controlfield tag="003">DLC</controlfield>
  <controlfield tag="005">20190614093015.0</controlfield>
  <controlfield tag="008">900312s1986    nyu           000 1 eng  </controlfield>
  <datafield ind1=" " ind2=" " tag="010">
    <subfield code="a">   85041062 </subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="020">
    <subfield code="a">0670813028</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(OCoLC)13497048</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DLC</subfield>
    <subfield code="c">DLC</subfield>
    <subfield code="d">DLC</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="050">
    <subfield code="a">PS3561.I483</subfield>
    <subfield code="b">I8 1986</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="082">
    <subfield code="a">813/.54</subfield>
    <subfield code="2">19</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">King, Stephen,</subfield>
    <subfield code="d">1947-</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="245">
    <subfield code="a">It /</subfield>
    <subfield code="c">Stephen King.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="260">
    <subfield code="a">New York :</subfield>
    <subfield code="b">Viking,</subfield>
    <subfield code="c">1986.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="300">
    <subfield code="a">x, 1138 p. ;</subfield>
    <subfield code="c">25 cm.</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="651">
    <subfield code="a">Maine</subfield>
    <subfield code="v">Fiction.</subfield>
  </datafield>
  <datafield ind1=" " ind2="7" tag="655">
    <subfield code="a">Horror fiction.</subfield>
    <subfield code="2">lcgft</subfield>
  </datafield>
</record>
<record>
  <leader>00597cam a2200205 a 4500</leader>
  <controlfield tag="001">   83010918 </controlfield>
  <controlfield tag="003">DLC</controlfield>
  <controlfield tag="005">20190614093015.0</controlfield>
  <controlfield tag="008">900312s1983    nyu           000 0 eng  </controlfield>
  <datafield ind1=" " ind2=" " tag="010">
    <subfield code="a">   83010918 </subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="020">
    <subfield code="a">0312071558</subfield>
    <subfield code="q">pbk.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(OCoLC)9646018</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DLC</subfield>
    <subfield code="c">DLC</subfield>
    <subfield code="d">DLC</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="050">
    <subfield code="a">ML421.W5</subfield>
    <subfield code="b">M37 1983</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Marsh, Dave.</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="245">
    <subfield code="a">Before I get old :</subfield>
    <subfield code="b">the story of the Who /</subfield>
    <subfield code="c">Dave Marsh.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="260">
    <subfield code="a">New York :</subfield>
    <subfield code="b">St. Martin's Press,</subfield>
    <subfield code="c">1983.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="300">
    <subfield code="a">xiv, 546 p. :</subfield>
    <subfield code="b">ill. ;</subfield>
    <subfield code="c">24 cm.</subfield>
  </datafield>
  <datafield ind1="2" ind2="0" tag="610">
    <subfield code="a">Who (Musical group)</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="650">
    <subfield code="a">Rock musicians</subfield>
    <subfield code="z">England</subfield>
    <subfield code="v">Biography.</subfield>
  </datafield>
</record>
<record>
  <leader>00679cam a2200241 a 4500</leader>
  <controlfield tag="001">   98003447 </controlfield>
  <controlfield tag="003">DLC</controlfield>
  <controlfield tag="005">20190614093015.0</controlfield>
  <controlfield tag="008">900312s1998    nyu           000 1 eng  </controlfield>
  <datafield ind1=" " ind2=" " tag="010">
    <subfield code="a">   98003447 </subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="020">
    <subfield code="a">0805241655</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="035">
    <subfield code="a">(OCoLC)38566090</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="040">
    <subfield code="a">DLC</subfield>
    <subfield code="c">DLC</subfield>
    <subfield code="d">DLC</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="041">
    <subfield code="a">eng</subfield>
    <subfield code="h">ger</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="050">
    <subfield code="a">PT2621.A26</subfield>
    <subfield code="b">P713 1998</subfield>
  </datafield>
  <datafield ind1="0" ind2="0" tag="082">
    <subfield code="a">833/.912</subfield>
    <subfield code="2">21</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="100">
    <subfield code="a">Kafka, Franz,</subfield>
    <subfield code="d">1883-1924.</subfield>
  </datafield>
  <datafield ind1="1" ind2="0" tag="240">
    <subfield code="a">Prozess.</subfield>
    <subfield code="l">English</subfield>
  </datafield>
  <datafield ind1="1" ind2="4" tag="245">
    <subfield code="a">The trial /</subfield>
    <subfield code="c">Franz Kafka ; translated by Breon Mitchell.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="260">
    <subfield code="a">New York :</subfield>
    <subfield code="b">Schocken Books,</subfield>
    <subfield code="c">1998.</subfield>
  </datafield>
  <datafield ind1=" " ind2=" " tag="300">
    <subfield code="a">xxviii, 276 p. ;</subfield>
    <subfield code="c">21 cm.</subfield>
  </datafield>
  <datafield ind1=" " ind2="0" tag="650">
    <subfield code="a">Trials</subfield>
    <subfield code="v">Fiction.</subfield>
  </datafield>
  <datafield ind1="1" ind2=" " tag="700">
    <subfield code="a">Mitchell, Breon,</subfield>
    <subfield code="e">translator.</subfield>
  </datafield>
</record>
</collection>
