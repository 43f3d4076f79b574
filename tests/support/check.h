/* What every C test shares. A file tests/FOLDER/test_NAME.c is one program, and one CTest test:
 *     TEST_MAIN(TEST(reads_a_comment), TEST(refuses_an_empty_file)) */
#ifndef TREELAB_TESTS_SUPPORT_CHECK_H
#define TREELAB_TESTS_SUPPORT_CHECK_H

#include <CUnit/CUnit.h>
#include <treelab/treelab.h>

int check_run(const char *suite, CU_TestInfo *tests);

#define TEST(function)      \
    {                       \
#function, function \
    }
#define TEST_MAIN(...)                                                 \
    int main(void)                                                     \
    {                                                                  \
        static CU_TestInfo tests[] = {__VA_ARGS__, CU_TEST_INFO_NULL}; \
        return check_run(__FILE__, tests);                             \
    }

/* Says what failed and ends the test. */
_Noreturn void check_stop(const char *file, unsigned line, const char *format, ...) TL_PRINTF(3, 4);
void check_numbers(int64_t actual, int64_t expected, const char *text, const char *file,
                   unsigned line);
void check_texts(const char *actual, const char *expected, bool whole, const char *file,
                 unsigned line);

/* REQUIRE ends the test when it fails; CHECK goes on. Both show the values. */
#define REQUIRE(condition)                                                                      \
    ((condition) ? (void)CU_assertImplementation(CU_TRUE, __LINE__, "", __FILE__, "", CU_FALSE) \
                 : check_stop(__FILE__, __LINE__, "%s", #condition))
#define REQUIRE_OK(call, error)                                                             \
    ((call) == TL_OK ? (void)0                                                              \
                     : check_stop(__FILE__, __LINE__, "%s: %s:%u: %s", #call, (error).file, \
                                  (error).line, (error).message))
#define CHECK_EQUAL(actual, expected) \
    check_numbers((int64_t)(actual), (int64_t)(expected), #actual, __FILE__, __LINE__)
#define CHECK_TEXT(actual, expected) check_texts(actual, expected, true, __FILE__, __LINE__)
#define CHECK_CONTAINS(actual, part) check_texts(actual, part, false, __FILE__, __LINE__)

/* The path of a file in the project, such as "datasets/cases". Valid for the next seven calls. */
const char *project_path(const char *format, ...) TL_PRINTF(1, 2);
/* The same under $TREELAB_DATA, where third-party data lies. If it is absent, this reports the test
 * as skipped, by name, and returns NULL. Keep such tests in programs of their own. */
const char *outside_data_path(const char *format, ...) TL_PRINTF(1, 2);

#endif
