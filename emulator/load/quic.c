#include "load/quic.h"
#include "load/fail.h"

const QUIC_API_TABLE *quic;
const QUIC_BUFFER quic_alpn = {4, (uint8_t *)"perf"};
uint8_t quic_payload[SEND_BYTES];

// MsQuic calls this in the place of loading the host's certificate authorities. No certificate is checked, and the TLS
// library would look for their files in the middle of a handshake, which the sandbox forbids.
int trust_no_authority(void *context) {
    (void)context;
    return 1;
}

struct quic_end quic_open_end(QUIC_SETTINGS *settings, const QUIC_CREDENTIAL_CONFIG *credential) {
    if (!quic) require(QUIC_SUCCEEDED(MsQuicOpenVersion(QUIC_API_VERSION_2, (const void **)&quic)), "open MsQuic");
    QUIC_SET(settings, DisconnectTimeoutMs, 10000);
    QUIC_SET(settings, IdleTimeoutMs, 30000);
    QUIC_SET(settings, SendBufferingEnabled, FALSE);
    QUIC_SET(settings, CongestionControlAlgorithm, QUIC_CONGESTION_CONTROL_ALGORITHM_BBR);

    struct quic_end end;
    const QUIC_REGISTRATION_CONFIG registration = {"ccforge", QUIC_EXECUTION_PROFILE_LOW_LATENCY};
    require(QUIC_SUCCEEDED(quic->RegistrationOpen(&registration, &end.registration)), "register with MsQuic");
    QUIC_STATUS status =
        quic->ConfigurationOpen(end.registration, &quic_alpn, 1, settings, sizeof *settings, NULL, &end.configuration);
    require(QUIC_SUCCEEDED(status), "configure MsQuic");
    require(QUIC_SUCCEEDED(quic->ConfigurationLoadCredential(end.configuration, credential)), "load the certificate");
    return end;
}

void quic_offer_ecn(const struct path *path) {
    if (!path->down.ecn && !path->up.ecn) return;
    QUIC_SETTINGS settings = {0};
    QUIC_SET(&settings, EcnEnabled, TRUE);
    require(QUIC_SUCCEEDED(quic->SetParam(NULL, QUIC_PARAM_GLOBAL_SETTINGS, sizeof settings, &settings)), "enable ECN");
}
