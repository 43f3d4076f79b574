<!DOCTYPE r SYSTEM "r-1.dtd">
<r>
  <dict><key>Größe</key> <n>1.0</n><key>Gone</key><true/><key>Kept</key><true/></dict>
  <p> <b>Sow</b> the broad beans in
    March, and cover them well against the late frosts </p>
  <e> </e>
</r>
