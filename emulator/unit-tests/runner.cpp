// Usage: runner LIBRARY. The library holds a controller and MsQuic's tests of it. This reads a test's name a line, or
// "?" for the list of names, and answers each with a line of JSON. Each answer comes from a sandboxed fork: this
// process runs none of the library's code, so a test that crashes or hangs takes no other with it.
#include <gtest/gtest.h>

#include <dlfcn.h>
#include <fcntl.h>
#include <iostream>
#include <sys/mman.h>
#include <sys/wait.h>

extern "C" {
#include "link/random.h"
#include "load/fail.h"
#include "sandbox/sandbox.h"

// These two take the place of MsQuic's own, so that a test ends the same way each time.
unsigned CxPlatRandom(uint32_t length, void *buffer) {
    static uint64_t state;
    for (uint32_t at = 0; at < length; at++)
        static_cast<uint8_t *>(buffer)[at] = random_next(&state);
    return 0;
}

uint64_t CxPlatTimeUs64(void) {
    static uint64_t now_us = 1000000000;
    return now_us++;
}
}

enum { CPU_LIMIT_S = 1, TEXT_BYTES = 1 << 20 };

// Shared with the fork. The text is the names of the tests, or a test's first failure.
static struct answer {
    bool passed;
    char text[TEXT_BYTES];
} * answer;

using constructor = void (*)();

class FirstFailure : public testing::EmptyTestEventListener {
    void OnTestPartResult(const testing::TestPartResult &part) override {
        if (part.failed() && !answer->text[0])
            snprintf(answer->text, TEXT_BYTES, "line %d: %s", part.line_number(), part.summary());
    }
};

// GoogleTest asks for the current folder when its first test is registered, which the sandbox would forbid.
TEST(Runner, DISABLED_RegisteredFirst) {}

static void list_tests(const testing::UnitTest &all) {
    std::string names;
    for (int place = 0; place < all.total_test_suite_count(); place++) {
        const testing::TestSuite &suite = *all.GetTestSuite(place);
        for (int index = 0; index < suite.total_test_count(); index++) {
            std::string name = std::string(suite.name()) + "." + suite.GetTestInfo(index)->name();
            if (name.find("DISABLED_") == std::string::npos) names += name + "\n";
        }
    }
    snprintf(answer->text, TEXT_BYTES, "%s", names.c_str());
    answer->passed = true;
}

static void run_sandboxed(const std::string &name, constructor *first, constructor *end) {
    sandbox_follow_parent();
    require(dup2(open("/dev/null", O_WRONLY), STDERR_FILENO) >= 0, "silence the test");
    sandbox_virtual(CPU_LIMIT_S);
    for (constructor *each = first; each < end; each++)
        (*each)();
    testing::InitGoogleTest();
    testing::UnitTest &all = *testing::UnitTest::GetInstance();
    delete all.listeners().Release(all.listeners().default_result_printer());
    all.listeners().Append(new FirstFailure);
    testing::GTEST_FLAG(filter) = name;
    if (name == "?")
        list_tests(all);
    else
        answer->passed = RUN_ALL_TESTS() == 0 && all.test_to_run_count() == 1;
    _exit(0);
}

static void print_answer(int status) {
    printf("{\"exitCode\":%d,\"signal\":%d,\"passed\":%s,\"text\":\"", WIFEXITED(status) ? WEXITSTATUS(status) : 0,
           WIFSIGNALED(status) ? WTERMSIG(status) : 0, answer->passed ? "true" : "false");
    for (int at = 0; at < TEXT_BYTES && answer->text[at]; at++) {
        unsigned char letter = answer->text[at];
        printf(letter < ' ' || letter > '~' || letter == '"' || letter == '\\' ? "\\u%04x" : "%c", letter);
    }
    printf("\"}\n");
    fflush(stdout);
}

int main(int count, char **args) {
    require(count == 2, "run without a library");
    sandbox_follow_parent();
    void *library = dlopen(args[1], RTLD_NOW | RTLD_LOCAL);
    if (!library) {
        fprintf(stderr, "%s\n", dlerror());
        return 1;
    }
    auto first = static_cast<constructor *>(dlsym(library, "ccforge_constructors"));
    auto end = static_cast<constructor *>(dlsym(library, "ccforge_constructors_end"));
    void *shared = mmap(nullptr, sizeof *answer, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    require(first && end && shared != MAP_FAILED, "load the tests");
    answer = static_cast<struct answer *>(shared);

    for (std::string name; std::getline(std::cin, name);) {
        answer->passed = false;
        answer->text[0] = 0;
        pid_t child = fork();
        if (!child) run_sandboxed(name, first, end);
        int status;
        require(child > 0 && waitpid(child, &status, 0) == child, "fork a test");
        print_answer(status);
    }
    return 0;
}
