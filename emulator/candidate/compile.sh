# Usage: compile.sh LIBGCC GCC_ARGUMENT... Makes controller.so and prints its object's sections and symbols.
# One script, because starting a process costs far more from Node than from here.
set -e
libgcc=$1
shift
gcc "$@" -c -o controller.o
readelf --wide --sections --symbols controller.o
ld -shared -z now -z noexecstack -z noseparate-code --strip-all controller.o "$libgcc" -o controller.so
