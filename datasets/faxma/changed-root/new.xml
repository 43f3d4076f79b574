<list version="2">
 <item>flour</item>
 <item>milk</item>
 <item>eggs</item>
 <item>salt</item>
</list>
