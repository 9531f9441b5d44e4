# Fails unless every hook has taken hold in the copy of MsQuic in core/. One that missed would go unnoticed in a run.
unfit() {
    echo "unfit: $1" >&2
    exit 1
}

grep -q controller/hooks.h core/congestion_control.h && grep -q CcforgeRoom core/congestion_control.h ||
    unfit "congestion_control.h does not include bbr.h and hold a QUIC_CONGESTION_CONTROL_BBR named Bbr"
grep -q CCFORGE_GUARD core/congestion_control.h &&
    ! grep -E -- '->QuicCongestionControl\w+\(' core/congestion_control.h | grep -qv CCFORGE_GUARD ||
    unfit "congestion_control.h calls the controller in a way that ccforge cannot guard"
grep -q QuicLibraryGetBinding core/connection.c ||
    unfit "connection.c does not open its socket with QuicLibraryGetBinding"
