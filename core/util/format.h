/* printf into new memory. Not asprintf: in glibc 2.36, when its last realloc fails, it reports
 * success and may write past its block. */
#ifndef TREELAB_CORE_UTIL_FORMAT_H
#define TREELAB_CORE_UTIL_FORMAT_H

#include <stdarg.h>
#include <treelab/error.h>

/* The caller frees the text. NULL when memory runs out. */
char *tl_format(const char *format, ...) TL_PRINTF(1, 2);
char *tl_vformat(const char *format, va_list arguments) TL_PRINTF(1, 0);

#endif
