# MsQuic looks through all 32 slots of its timer wheel whenever the next timer moves or fires. A wheel here nearly always
# holds one connection, which is then the next, and whose slot is known.
# edits: timer_wheel.c
# needs: timer_wheel.c 1 ^    \} else if \(Connection == TimerWheel->NextConnection\) \{$
# needs: timer_wheel.c 1 TimerWheel->ConnectionCount\+\+;
# needs: timer_wheel.c 3 TimerWheel->ConnectionCount--;
# needs: timer_wheel.c 2 SlotIndex = TIME_TO_SLOT_INDEX\(TimerWheel, ExpirationTime\);$
s/^    } else if (Connection == TimerWheel->NextConnection) {$/    } else if (TimerWheel->ConnectionCount == 1 \&\& Connection == TimerWheel->NextConnection) {\n        TimerWheel->NextExpirationTime = ExpirationTime;\n&/
/^QuicTimerWheelUpdate($/,/^}/s/i < TimerWheel->SlotCount;/TimerWheel->ConnectionCount \&\& &/
/^QuicTimerWheelGetExpired($/,/^}/s/i = 0; i < TimerWheel->SlotCount;/i = TimerWheel->ConnectionCount == 1 ? TIME_TO_SLOT_INDEX(TimerWheel, TimerWheel->NextExpirationTime) : 0; TimerWheel->ConnectionCount \&\& i < TimerWheel->SlotCount;/
