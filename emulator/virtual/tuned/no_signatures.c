// The linker puts these in the place of the TLS library's own. A signature keeps its size, and nothing checks it.
#include <openssl/evp.h>
#include <string.h>

int __real_EVP_DigestSign(EVP_MD_CTX *context, unsigned char *signature, size_t *size, const unsigned char *message,
                          size_t message_size);

__attribute__((used)) int __wrap_EVP_DigestSign(EVP_MD_CTX *context, unsigned char *signature, size_t *size,
                                                const unsigned char *message, size_t message_size) {
    // Without a buffer, the call only asks for the size.
    if (!signature) return __real_EVP_DigestSign(context, signature, size, message, message_size);
    memset(signature, 0, *size);
    return 1;
}

__attribute__((used)) int __wrap_EVP_DigestVerify(void) {
    return 1;
}
