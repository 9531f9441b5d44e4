#pragma once
#include "virtual/datagram.h"

CXPLAT_DATAPATH *datapath_open(const CXPLAT_UDP_DATAPATH_CALLBACKS *callbacks);

// The address of a flow's server or client. Nothing is ever sent to it: there are no real sockets.
QUIC_ADDR datapath_address(uint8_t flow, bool server);

// Hands a datagram to the current host's MsQuic.
void datapath_receive(struct datagram *datagram);
