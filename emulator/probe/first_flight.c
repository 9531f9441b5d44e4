// Usage: first_flight CONTROLLER SETTING... For each value of InitialWindowPackets, prints the packets that the
// controller lets out before any acknowledgement: after Initialize, and after Reset. The sandbox leaves it only
// standard error to print to.
#include "precomp.h"
#include "load/fail.h"
#include "sandbox/sandbox.h"
#include <dlfcn.h>

#define MOST_PACKETS 100000

typedef void initialize_function(QUIC_CONGESTION_CONTROL *, const QUIC_SETTINGS_INTERNAL *);

uint64_t CxPlatTimeUs64(void) {
    return S_TO_US(1000);
}

QUIC_STATUS CxPlatRandom(uint32_t length, void *buffer) {
    memset(buffer, 0x55, length);
    return QUIC_STATUS_SUCCESS;
}

// The build puts this in the place of every other function that a controller may call.
int do_nothing(void) {
    return 0;
}

static QUIC_CONNECTION *new_connection(uint32_t initial_window_packets) {
    QUIC_CONNECTION *connection = calloc(1, sizeof *connection);
    require(connection != NULL, "allocate a connection");
    connection->Settings.InitialWindowPackets = initial_window_packets;
    connection->Settings.InitialRttMs = QUIC_INITIAL_RTT;
    connection->Settings.MaxAckDelayMs = QUIC_TP_MAX_ACK_DELAY_DEFAULT;
    connection->Settings.SendIdleTimeoutMs = QUIC_DEFAULT_SEND_IDLE_TIMEOUT_MS;
    connection->Settings.PacingEnabled = TRUE;
    QUIC_PATH *path = &connection->Paths[0];
    path->Mtu = QUIC_DPLPMTUD_DEFAULT_MIN_MTU;
    path->MinRtt = UINT32_MAX;
    path->SmoothedRtt = MS_TO_US(QUIC_INITIAL_RTT);
    path->RttVariance = path->SmoothedRtt / 2;
    QuicAddrSetFamily(&path->Route.RemoteAddress, QUIC_ADDRESS_FAMILY_INET);
    return connection;
}

static int fill_window(QUIC_CONNECTION *connection) {
    QUIC_CONGESTION_CONTROL *controller = &connection->CongestionControl;
    int packets = 0;
    for (; packets < MOST_PACKETS && controller->QuicCongestionControlCanSend(controller); packets++)
        controller->QuicCongestionControlOnDataSent(controller, QuicPathGetDatagramPayloadSize(&connection->Paths[0]));
    return packets;
}

int main(int count, char **args) {
    require(count > 2, "run without a controller and a setting");
    sandbox_follow_parent();
    void *library = dlopen(args[1], RTLD_NOW | RTLD_LOCAL);
    initialize_function *initialize = library ? (initialize_function *)dlsym(library, "ccforge_initialize") : NULL;
    require(initialize != NULL, "load the controller");
    sandbox_virtual(1);
    fputs("contained\n", stderr);
    for (int index = 2; index < count; index++) {
        QUIC_CONNECTION *connection = new_connection((uint32_t)atoi(args[index]));
        initialize(&connection->CongestionControl, &connection->Settings);
        int initialized = fill_window(connection);
        connection->CongestionControl.QuicCongestionControlReset(&connection->CongestionControl, TRUE);
        fprintf(stderr, "%s %d %d\n", args[index], initialized, fill_window(connection));
    }
    _exit(0);
}
