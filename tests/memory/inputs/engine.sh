#!/bin/sh
# treelab-engine: moves=off depth=1
echo 0 0
