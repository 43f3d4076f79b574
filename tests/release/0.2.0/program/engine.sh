#!/bin/sh
# treelab-engine: name=sample input=document order=ordered moves=off renames=off exact=off
# treelab-engine: depth=3 note= uses=old.xml
cat >request.json
printf '%s\n' '0 0' '2 1' '3 2' '10 3'
