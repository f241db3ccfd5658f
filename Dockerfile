# docker build --tag emapr .
# docker run --rm --user "$(id -u):$(id -g)" --volume "$PWD:/case" emapr case.prm
FROM debian:12

WORKDIR /opt/emapr
COPY tools/common.sh tools/install tools/
RUN tools/install build && rm -rf /var/lib/apt/lists/*

# OFF gives an image for any processor; --build-arg EMAPR_NATIVE=ON a faster one for this machine's.
ARG EMAPR_NATIVE=OFF
COPY . .
RUN CCACHE_DISABLE=1 tools/build emapr && install build/emapr /usr/local/bin && rm -rf build

RUN useradd --create-home emapr && install --directory --owner emapr /case
USER emapr
WORKDIR /case
ENTRYPOINT ["emapr"]
CMD ["--help"]
