<book>
  <chapter name="Spring"/>
  <chapter name="Summer">
    <p>Sow the beans in June.</p>
  </chapter>
</book>
