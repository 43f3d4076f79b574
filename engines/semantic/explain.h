/* The tables and sentences that the engine shows to whoever watches it. Call these only while
 * tracing. */
#ifndef TREELAB_ENGINES_SEMANTIC_EXPLAIN_H
#define TREELAB_ENGINES_SEMANTIC_EXPLAIN_H

#include "engines/semantic/result.h"
#include "engines/semantic/territory.h"

void sem_explain_identifiers(tl_job *job, const sem_version *version, enum sem_side side);
void sem_explain_shortcut(tl_job *job, const sem_result *result, uint32_t old_type);
void sem_explain_territories(tl_job *job, const sem_territories both[2]);
/* The verdict on an old element `p` and a new one `q`, with the values that decide it. */
void sem_explain_trial(tl_job *job, const sem_territories both[2], tl_index p, tl_index q);
/* Names two nodes that have just been linked, and goes on with `reason`. */
void sem_explain_link(tl_job *job, const sem_result *result, tl_index x, tl_index y,
                      const char *reason);

#endif
