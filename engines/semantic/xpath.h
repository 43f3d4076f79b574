/* Types and identifiers as XPath 1.0 expressions that need no namespace bindings. */
#ifndef TREELAB_ENGINES_SEMANTIC_XPATH_H
#define TREELAB_ENGINES_SEMANTIC_XPATH_H

#include "engines/semantic/version.h"

#include <treelab/sink.h>

/* Each replaces what the memory sink `text` holds. */

/* The absolute path that selects the nodes of a type. */
void sem_xpath_of_type(const sem_version *version, uint32_t type, tl_sink *text);

/* The identifier's expressions, each ended by a line feed. Stops once they pass `limit` bytes, and
 * returns whether all are there. */
bool sem_xpath_of_identifier(const sem_version *version, uint32_t type, size_t limit,
                             tl_sink *text);

/* How many expressions the identifier has. */
uint64_t sem_expression_count(const sem_version *version, uint32_t type);

#endif
