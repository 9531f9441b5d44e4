// The one file that is compiled for a candidate. CCFORGE_CODE and CCFORGE_INITIALIZE name its source and first
// function.
#include CCFORGE_CODE

_Static_assert(sizeof(QUIC_CONGESTION_CONTROL) == offsetof(QUIC_CONGESTION_CONTROL, CcforgeRoom) + CCFORGE_ROOM_BYTES,
               "the controller state must fit in 8192 bytes: add fewer or smaller members");

__attribute__((visibility("default"))) void ccforge_initialize(QUIC_CONGESTION_CONTROL *controller,
                                                               const QUIC_SETTINGS_INTERNAL *settings) {
    CCFORGE_INITIALIZE(controller, settings);
}
