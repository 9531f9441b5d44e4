#include "virtual/warm.h"
#include "load/fail.h"
#include <malloc.h>
#include <openssl/ssl.h>

// The TLS library looks up and sets up each algorithm at its first use, which takes longer than a handshake.
static void shake_hands(const char *identity) {
    SSL_CTX *context = SSL_CTX_new(TLS_method());
    require(context && SSL_CTX_use_certificate_chain_file(context, identity) == 1 &&
                SSL_CTX_use_PrivateKey_file(context, identity, SSL_FILETYPE_PEM) == 1,
            "load the certificate");
    SSL *client = SSL_new(context), *server = SSL_new(context);
    BIO *near, *far;
    require(client && server && BIO_new_bio_pair(&near, 0, &far, 0), "set up TLS");
    SSL_set_bio(client, near, near);
    SSL_set_bio(server, far, far);
    for (int flight = 0; flight < 2; flight++) {
        SSL_connect(client);
        SSL_accept(server);
    }
    require(SSL_is_init_finished(server), "finish a TLS handshake");
}

void warm_up(const char *identity) {
    // A run is short, so memory that it gives back would only be faulted in again.
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 1 << 30);
    mallopt(M_TOP_PAD, 4 << 20);
    shake_hands(identity);
}
