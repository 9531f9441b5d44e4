#!/bin/sh
# Waits for the server, and makes the namespace with 90 days of retention unless it is there.
set -eu

namespace=${TEMPORAL_NAMESPACE:-default}
until temporal operator namespace describe --namespace "$namespace" >/dev/null 2>&1; do
  temporal operator namespace create --namespace "$namespace" --retention 2160h || sleep 2
done
