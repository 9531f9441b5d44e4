# Builds the emulator in the current folder, which has links named own, msquic and tls to this folder, to MsQuic and to
# its built TLS library. Their real paths may so hold any character, and stay out of the binaries.
VARIANT ?= plain
CC := gcc
OWN := own
MSQUIC := msquic
TLS := tls

DEFINES := -DCX_PLATFORM_LINUX -DHAS_SENDMMSG -DHAS_SYSCONF -DHAS__SC_PHYS_PAGES -DQUIC_BUILD_STATIC \
	-DQUIC_EVENTS_STUB -DQUIC_LOGS_STUB -DQUIC_SHARED_EPHEMERAL_WORKAROUND -DVER_BUILD_ID=0 -DVER_SUFFIX=-private \
	-D_GNU_SOURCE -DNDEBUG -fms-extensions
INCLUDES := -I$(OWN) -isystem core -isystem $(MSQUIC)/src/inc -isystem $(TLS)/include
STRICT := -Wall -Wextra -Werror
LIBRARIES := $(TLS)/lib/libssl.a $(TLS)/lib/libcrypto.a -ldl -lpthread -Wl,--no-as-needed -lm
EXPORTS := -Wl,--dynamic-list=$(OWN)/controller/imports.list -Wl,--dynamic-list=stock-imports.list -Wl,-z,now

objects = $(patsubst %.c,$(VARIANT)/%.o,$(1))
own = $(call objects,$(wildcard $(addprefix $(OWN)/,$(1))))
platform = $(patsubst %,$(VARIANT)/$(MSQUIC)/src/platform/%.o,$(1))

CORE := $(call objects,$(filter-out core/bbr.c,$(patsubst $(MSQUIC)/src/%,%,$(wildcard $(MSQUIC)/src/core/*.c))))
PLATFORM := $(call platform,crypt hashtable toeplitz storage_posix cgroup tls_quictls certificates_posix)
# What the virtual platform replaces stays in these two files, under other names.
TIMING := CxPlatTimeUs64 CxPlatRandom CxPlatProcCurrentNumber CxPlatCurThreadID CxPlatSystemLoad
SOCKETS := pcp platform_worker datapath_unix datapath_linux datapath_epoll datapath_xplat datapath_raw_dummy
LOAD := $(call own,controller/*.c sandbox/*.c load/job.c load/quic.c load/client.c load/server.c load/result.c)
LINK := $(call own,link/*.c)
VIRTUAL := $(CORE) $(PLATFORM) $(LOAD) $(LINK) $(call own,virtual/*.c) $(VARIANT)/virtual_posix.o \
	$(call platform,crypt_openssl)
REAL_PLATFORM := $(PLATFORM) $(call platform,platform_posix crypt_openssl)

$(VARIANT)/core/connection.o: EXTRA := -DQuicLibraryGetBinding=bind_then_initialize
$(call platform,tls_quictls): EXTRA := -DSSL_CTX_set_default_verify_paths=trust_no_authority

FEATURES = $(shell awk '$$1 == "\043ifdef" { print substr($$2, length("MSQUIC_HAS_") + 1) }' $(OWN)/virtual/versions.c \
	| grep -howFf - $(MSQUIC)/src/inc/*.h | sort -u)
$(call own,virtual/versions.c) fit/virtual/versions: EXTRA = $(addprefix -DMSQUIC_HAS_,$(FEATURES))

ifeq ($(VARIANT),plain)
OPTIMIZE := -O2
else
OPTIMIZE := -O2 -flto=auto -fno-pie -no-pie $(if $(filter x86_64,$(shell uname -m)),-mstringop-strategy=libcall) -include $(OWN)/virtual/tuned/single_thread.h
VIRTUAL += $(call own,virtual/tuned/*.c)
CIPHERS := CxPlatEncrypt CxPlatDecrypt CxPlatHpComputeMask
$(call platform,crypt_openssl): EXTRA := $(foreach name,$(CIPHERS),-D$(name)=Host$(name))
$(call platform,crypt): EXTRA := -DCxPlatHashCompute=derive_no_key
WRAPPED := EVP_DigestSign EVP_DigestVerify ossl_x25519 ossl_x25519_public_from_private sha512_block_data_order d2i_X509 \
	OPENSSL_cleanse malloc calloc realloc free
EXPORTS += $(WRAPPED:%=-Wl,--wrap=%)
ifeq ($(PROFILE),generate)
OPTIMIZE += -fprofile-generate -DCCFORGE_TRAINING
else
OPTIMIZE += -fprofile-use -fprofile-correction -Wno-missing-profile -Wno-coverage-mismatch
endif
endif

COMPILE = mkdir -p $(@D) && $(CC) $(DEFINES) $(INCLUDES) $(OPTIMIZE) $(EXTRA) -c $< -o $@

.PHONY: headers fit short-cuts
.SUFFIXES:

# A copy of MsQuic's core with room for a candidate's members, and the headers that candidates are compiled with.
headers:
	rm -rf core candidate && mkdir core candidate && cp $(MSQUIC)/src/core/*.[ch] core/
	sed -i -f $(OWN)/controller/prepare.sed core/congestion_control.h
	sh $(OWN)/controller/check-hooks.sh
	sed -i '1i #pragma once' core/precomp.h
	cp core/*.h $(MSQUIC)/src/inc/*.h $(MSQUIC)/src/inc/msquic.ver candidate/
	mkdir candidate/controller candidate/stock && cp $(OWN)/controller/hooks.h candidate/controller/
	mv candidate/bbr.h candidate/cubic.h candidate/stock/
	sed '1d; /#include "congestion_control.h"/,$$d' core/precomp.h > candidate/prefix.h
	sed -n '/#include "congestion_control.h"/,$$p' core/precomp.h > candidate/precomp.h
	sed -i -f $(OWN)/candidate/quiet.sed candidate/connection.h
	echo '$(DEFINES)' > candidate/defines

# A fork's own controllers may call more of MsQuic than imports.list names, and then so may candidates.
stock-imports.list:
	$(CC) $(DEFINES) $(INCLUDES) -DCCFORGE_CANDIDATE -O1 -fno-stack-protector -w -c core/bbr.c core/cubic.c
	(echo '{'; readelf --wide --symbols bbr.o cubic.o | awk '$$7 == "UND" && $$8 { print $$8 ";" }'; echo '};') > $@

$(VARIANT)/virtual plain/sanitized plain/endpoint: | stock-imports.list

# Whether the files that reach into MsQuic fit this version of it. It takes a moment, and needs no TLS library.
fit: $(addprefix fit/,virtual/versions virtual/datapath virtual/host virtual/sender controller/controller controller/guard)

fit/%: $(OWN)/%.c
	$(CC) $(DEFINES) $(INCLUDES) $(EXTRA) $(STRICT) -fsyntax-only $<

short-cuts:
	sed -i -f $(OWN)/candidate/quiet.sed core/connection.h
	sh $(OWN)/virtual/tuned/apply.sh $(DEFINES) $(INCLUDES) > left-out

$(VARIANT)/$(OWN)/%.o: $(OWN)/%.c
	$(COMPILE) $(STRICT)

$(VARIANT)/%.o: %.c
	$(COMPILE) -w

$(VARIANT)/virtual_posix.o: $(MSQUIC)/src/platform/platform_posix.c
	$(COMPILE) -w $(foreach name,$(TIMING),-D$(name)=Host$(name))

$(VARIANT)/virtual: $(VIRTUAL)
	$(CC) $(OPTIMIZE) -w $^ $(EXPORTS) $(LIBRARIES) -o $@

# Only the candidate is instrumented; this brings the sanitizers' run time. It is no PIE, because a kernel with
# vm.mmap_rnd_bits of 32 may load one where an older AddressSanitizer keeps its heap, and it then hangs at its start.
plain/sanitized: $(filter-out %/sandbox.o,$(VIRTUAL)) $(OWN)/sandbox/sandbox.c
	$(CC) $(DEFINES) $(INCLUDES) $(STRICT) -fsanitize=address,undefined -no-pie $^ $(EXPORTS) $(LIBRARIES) -o $@

plain/endpoint: $(CORE) $(REAL_PLATFORM) $(call platform,$(SOCKETS)) $(LOAD) $(call own,realtime/endpoint.c realtime/constant.c realtime/watch.c)
	$(CC) $^ $(EXPORTS) $(LIBRARIES) -o $@

plain/link: $(LINK) $(call own,load/job.c sandbox/*.c realtime/link.c realtime/relay.c realtime/watch.c)
	$(CC) $^ -lpthread -lm -o $@

identity.pem: $(call own,load/identity.c) $(call platform,selfsign_openssl platform_posix crypt crypt_openssl cgroup)
	$(CC) $^ $(LIBRARIES) -o plain/identity
	plain/identity certificate.pem key.pem && cat certificate.pem key.pem > $@ && rm certificate.pem key.pem
