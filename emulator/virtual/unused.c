// Parts of the platform that MsQuic's core links against, but that no run needs. A call to one is a crash.
#include <stdlib.h>

#define NEVER_CALLED(name)                                                                                             \
    void name(void) {                                                                                                  \
        abort();                                                                                                       \
    }

NEVER_CALLED(CxPlatDataPathGetLocalAddresses)
NEVER_CALLED(CxPlatDataPathGetLocalAddressForRemote)
NEVER_CALLED(CxPlatDataPathResolveAddress)
NEVER_CALLED(CxPlatDataPathRssConfigFree)
NEVER_CALLED(CxPlatDataPathRssConfigGet)
NEVER_CALLED(CxPlatDataPathUninitialize)
NEVER_CALLED(CxPlatDataPathUpdatePollingIdleTimeout)
NEVER_CALLED(CxPlatResolveRouteComplete)
NEVER_CALLED(CxPlatSocketUpdateQeo)
NEVER_CALLED(CxPlatWorkerIsThisThread)
NEVER_CALLED(CxPlatWorkerPoolCreateExternal)
NEVER_CALLED(CxPlatWorkerPoolDelete)
NEVER_CALLED(CxPlatWorkerPoolGetCount)
NEVER_CALLED(CxPlatWorkerPoolGetIdealProcessor)
NEVER_CALLED(CxPlatWorkerPoolWorkerPoll)
