#include "tests/support/check.h"

#include <CUnit/Basic.h>
#include <gsl/gsl_errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { EXIT_SKIPPED = 77, PATH_SLOTS = 8, PATH_BYTES = 2048 };

static bool skipped;

int check_run(const char *suite, CU_TestInfo *tests)
{
    CU_SuiteInfo suites[] = {{.pName = suite, .pTests = tests}, CU_SUITE_INFO_NULL};
    gsl_set_error_handler_off();
    if (CU_initialize_registry() != CUE_SUCCESS || CU_register_suites(suites) != CUE_SUCCESS) {
        return EXIT_FAILURE;
    }
    CU_basic_set_mode(CU_BRM_VERBOSE);
    const bool passed = CU_basic_run_tests() == CUE_SUCCESS && CU_get_number_of_failures() == 0;
    CU_cleanup_registry();
    if (!passed) {
        return EXIT_FAILURE;
    }
    return skipped ? EXIT_SKIPPED : EXIT_SUCCESS;
}

void check_stop(const char *file, unsigned line, const char *format, ...)
{
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    CU_assertImplementation(CU_FALSE, line, message, file, "", CU_TRUE);
    abort(); /* CUnit has left the test by now */
}

void check_numbers(int64_t actual, int64_t expected, const char *text, const char *file,
                   unsigned line)
{
    char message[512];
    snprintf(message, sizeof message, "%s is %lld, not %lld", text, (long long)actual,
             (long long)expected);
    CU_assertImplementation(actual == expected, line, message, file, "", CU_FALSE);
}

void check_texts(const char *actual, const char *expected, bool whole, const char *file,
                 unsigned line)
{
    char message[4096];
    snprintf(message, sizeof message, "got\n%s\nwanted%s\n%s", actual ? actual : "NULL",
             whole ? "" : " in it", expected);
    const bool passed =
        actual && (whole ? strcmp(actual, expected) == 0 : strstr(actual, expected) != NULL);
    CU_assertImplementation(passed, line, message, file, "", CU_FALSE);
}

static const char *path_under(const char *folder, const char *format, va_list arguments)
    TL_PRINTF(2, 0);

static const char *path_under(const char *folder, const char *format, va_list arguments)
{
    static char paths[PATH_SLOTS][PATH_BYTES];
    static unsigned turn;
    char *path = paths[turn++ % PATH_SLOTS];
    const int length = snprintf(path, PATH_BYTES / 2, "%.1000s/", folder);
    vsnprintf(path + length, PATH_BYTES / 2, format, arguments);
    return path;
}

const char *project_path(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *path = path_under(PROJECT_FOLDER, format, arguments);
    va_end(arguments);
    return path;
}

const char *outside_data_path(const char *format, ...)
{
    const char *folder = getenv("TREELAB_DATA");
    va_list arguments;
    va_start(arguments, format);
    const char *path = path_under(folder && *folder ? folder : "$TREELAB_DATA", format, arguments);
    va_end(arguments);
    if (access(path, R_OK) == 0) {
        return path;
    }
    printf("skipped %s: no %s\n", CU_get_current_test()->pName, path);
    skipped = true;
    return NULL;
}
