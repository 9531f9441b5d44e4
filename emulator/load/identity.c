// Writes the server's certificate and key with MsQuic's own generator, so that the handshake has its benchmark's size.
#include "quic_platform.h"

QUIC_STATUS CxPlatTlsGenerateSelfSignedCert(char *certificate_file, char *key_file, char *authority_file, char *name,
                                            char *password, BOOLEAN pkcs12);

int main(int count, char **args) {
    return count != 3 || QUIC_FAILED(CxPlatTlsGenerateSelfSignedCert(args[1], args[2], NULL, "localhost", NULL, FALSE));
}
