# From the repository's root: docker build -f deploy/Dockerfile -t ccforge:0.1.0 .

FROM node:20-bookworm-slim AS tools
# Workers compile candidates, so the compiler stays in the image. cargo-web is Debian 12's current cargo.
# Debian drops superseded versions, so they are not pinned: build once, and run that one image everywhere.
# hadolint ignore=DL3008
RUN apt-get update \
  && apt-get install -y --no-install-recommends build-essential ca-certificates cargo-web perl tar tini util-linux \
  && rm -rf /var/lib/apt/lists/*

FROM tools AS package
# better-sqlite3 compiles itself where it cannot download a build.
# hadolint ignore=DL3008
RUN apt-get update && apt-get install -y --no-install-recommends python3 && rm -rf /var/lib/apt/lists/*
WORKDIR /opt/ccforge
COPY . .
RUN npm ci && npm prune --omit=dev --ignore-scripts && chmod +x dist/cli/main.js

FROM tools
COPY --from=package /opt/ccforge /opt/ccforge
RUN ln -s /opt/ccforge/dist/cli/main.js /usr/local/bin/ccforge \
  && install -d -o 1000 -g 1000 /var/cache/ccforge /var/lib/ccforge
ENV XDG_CACHE_HOME=/var/cache CCFORGE_HOME=/var/lib/ccforge
USER 1000:1000
WORKDIR /var/lib/ccforge
# MsQuic and the emulator are built into the image, so that workers start at once and measure alike.
RUN ccforge doctor --build && rm -rf /home/node/.cargo
ENTRYPOINT ["tini", "--", "ccforge"]
CMD ["worker"]
