<r>
  <dict><key>Kept</key><false/><key>New</key><s> a </s><key>GRÖSSE</key><n>1.05</n></dict>
  <p><b>SOW</b> the broad beans in April, and
    cover them well against the late frosts</p>
  <e/>
  <q><b>x</b> <i>y</i></q>
</r>
