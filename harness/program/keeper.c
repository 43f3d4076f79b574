#include "harness/program/keeper.h"

#include "core/util/system.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

static void report(keeper_event event, int number, struct rusage usage)
{
    const keeper_report message = {event, number, tl_now(), usage};
    send(PROCESS_CONTROL, &message, sizeof message, MSG_NOSIGNAL);
}

static _Noreturn void give_up(void)
{
    report(KEEPER_FAILED, errno, (struct rusage){0});
    _exit(127);
}

/* Gives each end its channel's number, and closes all else. */
static bool take_ends(const int ends[PROCESS_CHANNELS])
{
    int copies[PROCESS_CHANNELS];
    for (int at = 0; at < PROCESS_CHANNELS; at++) {
        copies[at] = fcntl(ends[at], F_DUPFD, PROCESS_CHANNELS);
    }
    for (int at = 0; at < PROCESS_CHANNELS; at++) {
        if (dup2(copies[at], at) < 0) {
            return false;
        }
    }
    closefrom(PROCESS_CHANNELS);
    return fcntl(PROCESS_CONTROL, F_SETFD, FD_CLOEXEC) == 0;
}

static _Noreturn void become_program(const char *path)
{
    /* An interpreter must not take the name for an option, or look for it on the PATH. */
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%s%s", *path == '/' || *path == '.' ? "" : "./", path);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    report(KEEPER_STARTED, getpid(), (struct rusage){0});
    execv(name, (char *[]){name, NULL});
    give_up();
}

/* The program stays a zombie, so that its number, which is also its group's, is not reused. */
static void await_end(pid_t program, int signals)
{
    struct pollfd waiting[] = {{signals, POLLIN, 0}, {PROCESS_CONTROL, POLLIN, 0}};
    struct signalfd_siginfo caught;
    siginfo_t facts = {0};
    while (!facts.si_pid && poll(waiting, 2, -1) > 0 && !waiting[1].revents &&
           read(signals, &caught, sizeof caught) > 0 && caught.ssi_signo == SIGCHLD) {
        waitid(P_PID, (id_t)program, &facts, WEXITED | WNOHANG | WNOWAIT);
    }
}

_Noreturn void keeper_run(const char *path, const int ends[PROCESS_CHANNELS])
{
    sigset_t awaited;
    sigemptyset(&awaited);
    sigaddset(&awaited, SIGCHLD);
    sigaddset(&awaited, SIGTERM);
    sigprocmask(SIG_BLOCK, &awaited, NULL);
    signal(SIGCHLD, SIG_DFL);
    setpgid(0, 0); /* a signal to treelab's group must spare the one who clears up */
    char start = 0;
    if (!take_ends(ends) || read(PROCESS_CONTROL, &start, 1) != 1) {
        _exit(0);
    }
    const int signals = signalfd(-1, &awaited, SFD_CLOEXEC);
    const pid_t program = signals < 0 ? -1 : fork();
    if (program < 0) {
        give_up();
    }
    if (program == 0) {
        become_program(path);
    }
    await_end(program, signals);
    kill(program, SIGKILL);
    kill(-program, SIGKILL);
    int status = 0;
    struct rusage usage = {0};
    wait4(program, &status, 0, &usage);
    report(KEEPER_ENDED, status, usage);
    _exit(0);
}
