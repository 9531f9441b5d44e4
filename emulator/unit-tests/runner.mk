# Read after the Makefile, in a folder that also has a link named plain to the finished plain build.
# The runner gives the tests all of GoogleTest, and MsQuic's core as the real-time ends have it.
BUILT := $(CORE) $(REAL_PLATFORM) $(call platform,$(SOCKETS)) $(call own,controller/*.c sandbox/*.c load/quic.c)

runner:
	g++ -std=c++17 -I$(OWN) $(STRICT) $(OWN)/unit-tests/runner.cpp $(BUILT) -rdynamic -Wl,-z,now,--allow-multiple-definition \
		-Wl,--whole-archive -lgtest -Wl,--no-whole-archive $(LIBRARIES) -o $@
