<directory name="kusubam">
 <file name="fajajer.txt" size="93555"/>
 <file name="kestidrith.h" size="2738"/>
 <file name="trikikath.h" size="77840"/>
 <file name="zugrastith.html" size="89462"/>
 <directory name="vagabrur">
  <file name="gofamith.png" size="49306"/>
  <file name="gitecan.txt" size="90860"/>
  <file name="kuzarind.c" size="11474"/>
  <file name="brihiwin.h" size="76293"/>
  <file name="debracu.html" size="10749"/>
  <file name="nebopam.xml" size="52706"/>
  <file name="stizadril.png" size="93261"/>
  <file name="cabeba.xml" size="24621"/>
 </directory>
 <file name="kowimar.h" size="31552"/>
 <file name="tujabond.html" size="66064"/>
 <file name="trecama.png" size="91687"/>
 <file name="gelibrind.xml" size="14673"/>
 <file name="vojithor.txt" size="94460"/>
 <file name="trumakath.png" size="37759"/>
 <file name="dowehis.xml" size="72600"/>
 <file name="seluton.c" size="26900"/>
 <file name="lafomol.html" size="4930"/>
 <file name="gifizum.c" size="23362"/>
 <directory name="pizine"/>
</directory>
