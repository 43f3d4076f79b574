<book>
  <chapter name="Spring">
    <p>Sow the beans in March.</p>
  </chapter>
  <chapter name="Summer"/>
</book>
