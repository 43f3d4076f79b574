<Shop>
  <Book title="Emma" binding="paperback" price="8" stock="12"/>
  <Book title="Emma" binding="hardback" price="20" stock="3"/>
  <Book title="Dracula" binding="paperback" price="7" stock="4"/>
</Shop>
