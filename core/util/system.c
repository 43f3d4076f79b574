#include "core/util/system.h"

#include <locale.h>
#include <pthread.h>
#include <stdlib.h>
#include <time.h>

double tl_now(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

typedef struct errand {
    void (*task)(void *);
    void *argument;
} errand;

static void *run_errand(void *data)
{
    const errand *work = data;
    work->task(work->argument);
    return NULL;
}

void tl_run_both(void (*task)(void *), void *first, void *second, bool together)
{
    errand work = {task, second};
    pthread_t thread;
    const bool started = together && pthread_create(&thread, NULL, run_errand, &work) == 0;
    task(first);
    if (started) {
        pthread_join(thread, NULL);
    } else {
        task(second);
    }
}

long double tl_parse_real(const char *text, char **end)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain) {
        return strtold(text, end);
    }
    const long double number = strtold_l(text, end, plain);
    freelocale(plain);
    return number;
}
