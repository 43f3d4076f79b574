<Shop>
  <Book title="Emma" binding="hardback" price="15" stock="12"/>
  <Book title="Emma" binding="paperback" price="9" stock="10"/>
  <Book title="Dracula" binding="paperback" price="6" stock="2"/>
</Shop>
