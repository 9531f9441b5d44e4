#include "sandbox/sandbox.h"
#include "load/fail.h"
#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/futex.h>
#include <linux/seccomp.h>
#include <signal.h>
#include <stddef.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>

#if defined(__x86_64__)
#define OWN_ARCHITECTURE AUDIT_ARCH_X86_64
#elif defined(__aarch64__)
#define OWN_ARCHITECTURE AUDIT_ARCH_AARCH64
#endif

#define LOAD(field) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, field))
#define RETURN(action) BPF_STMT(BPF_RET | BPF_K, action)
#define UNLESS_EQUAL_SKIP(value, steps) BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, value, 0, steps)
#define ALLOW(call) UNLESS_EQUAL_SKIP(SYS_##call, 1), RETURN(SECCOMP_RET_ALLOW)
#define FAIL(call) UNLESS_EQUAL_SKIP(SYS_##call, 1), RETURN(SECCOMP_RET_ERRNO | EPERM)
#define ALLOW_IF_MASKED(call, argument, mask, value)                                                                   \
    UNLESS_EQUAL_SKIP(SYS_##call, 5), LOAD(args[argument]), BPF_STMT(BPF_ALU | BPF_AND | BPF_K, mask),                 \
        UNLESS_EQUAL_SKIP(value, 1), RETURN(SECCOMP_RET_ALLOW), LOAD(nr)
#define ALLOW_IF(call, argument, value) ALLOW_IF_MASKED(call, argument, UINT32_MAX, value)

#define COMPUTING                                                                                                      \
    LOAD(arch), BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, OWN_ARCHITECTURE, 1, 0), RETURN(SECCOMP_RET_KILL_PROCESS),         \
        LOAD(nr), ALLOW(brk), ALLOW_IF_MASKED(mmap, 2, PROT_EXEC, 0), ALLOW_IF_MASKED(mprotect, 2, PROT_EXEC, 0),      \
        ALLOW(munmap), ALLOW(mremap), ALLOW(madvise), ALLOW(getpid), ALLOW(gettid), ALLOW(getrandom),                  \
        ALLOW(clock_gettime), ALLOW(gettimeofday), ALLOW(rt_sigprocmask), ALLOW(exit_group), FAIL(sysinfo),            \
        ALLOW_IF(write, 0, STDERR_FILENO), ALLOW_IF(writev, 0, STDERR_FILENO), ALLOW_IF(tgkill, 0, (uint32_t)getpid())

static void set_limit(int resource, rlim_t soft, rlim_t hard) {
    struct rlimit limit;
    require(!getrlimit(resource, &limit), "read a resource limit");
    if (hard < limit.rlim_max) limit.rlim_max = hard;
    limit.rlim_cur = soft < limit.rlim_max ? soft : limit.rlim_max;
    require(!setrlimit(resource, &limit), "set a resource limit");
}

void sandbox_follow_parent(void) {
    pid_t parent = getppid();
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) _exit(EXIT_MACHINE);
    set_limit(RLIMIT_CORE, 0, 0);
}

static void confine(struct sock_filter *rules, size_t count, uint32_t cpu_limit_s) {
    // SIGXCPU, at the soft limit, tells a hang from a kill by someone else.
    set_limit(RLIMIT_CPU, cpu_limit_s, cpu_limit_s + 1);
#ifndef __SANITIZE_ADDRESS__
    set_limit(RLIMIT_DATA, 1 << 30, 1 << 30);
#endif
    if (getenv("CCFORGE_NO_SECCOMP")) return;
    struct sock_fprog program = {count, rules};
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) ||
        syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, SECCOMP_FILTER_FLAG_TSYNC, &program))
        _exit(EXIT_NO_SECCOMP);
}

void sandbox_virtual(uint32_t cpu_limit_s) {
    // Nothing here can block, so the CPU limit ends every hang.
    struct sock_filter rules[] = {
        COMPUTING,
        ALLOW_IF(futex, 1, FUTEX_WAKE_PRIVATE),
#ifdef __SANITIZE_ADDRESS__
        ALLOW(sigaltstack),
        // The sanitizers try to read files while they report, and manage without.
        RETURN(SECCOMP_RET_ERRNO | EPERM),
#else
        RETURN(SECCOMP_RET_KILL_PROCESS),
#endif
    };
    confine(rules, sizeof rules / sizeof *rules, cpu_limit_s);
}

void sandbox_realtime(uint32_t cpu_limit_s) {
    struct sock_filter rules[] = {
        COMPUTING,
#ifdef SYS_epoll_wait
        ALLOW(epoll_wait),
#endif
        ALLOW(epoll_pwait),
        ALLOW(epoll_ctl),
        ALLOW(recvmmsg),
        ALLOW(sendmsg),
        ALLOW(sendmmsg),
        ALLOW(read),
        ALLOW(write),
        ALLOW(futex),
        ALLOW(ppoll),
        ALLOW(restart_syscall),
        ALLOW(sched_yield),
        ALLOW(getcpu),
        ALLOW(getsockopt),
        ALLOW(shutdown),
        ALLOW(close),
        // One of MsQuic's threads may still be starting.
        ALLOW(rseq),
        ALLOW(set_robust_list),
        // The C library looks at the machine's settings when it trims a thread's heap, and manages without.
        FAIL(openat),
        RETURN(SECCOMP_RET_KILL_PROCESS),
    };
    confine(rules, sizeof rules / sizeof *rules, cpu_limit_s);
}
