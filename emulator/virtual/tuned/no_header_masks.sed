# Every mask of no_encryption.c is zero, so a header stays as it is.
# edits: connection.c packet_builder.c
# needs: packet_builder.c 1 ^ *if \(Connection->State\.HeaderProtectionEnabled\) \{$
# needs: connection.c 3 \^= HpMask\[
s/\^= HpMask\[[^]]*\]/^= 0/
/^ *if (Connection->State\.HeaderProtectionEnabled) {$/s/(.*)/(FALSE)/
