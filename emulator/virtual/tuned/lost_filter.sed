# See lost_filter.h. It must see every packet that joins the list: one line adds them, and one ends the list.
# edits: loss_detection.c
# needs: loss_detection.c 1 ^ *\*LossDetection->LostPacketsTail = Packet;$
# needs: loss_detection.c 2 \*LossDetection->LostPacketsTail *=
# needs: loss_detection.c 1 ^ *if \(LastLostPacket->PacketNumber < AckBlock->Low\) \{$
1i #include "virtual/tuned/lost_filter.h"
s|^ *\*LossDetection->LostPacketsTail = Packet;$|& note_lost(Packet->PacketNumber);|
/^ *if (LastLostPacket->PacketNumber < AckBlock->Low) {$/s/) {/ || !may_hold_lost(AckBlock->Low, QuicRangeGetHigh(AckBlock))) {/
