# docker build --tag emapr .
# docker run --rm --user "$(id -u):$(id -g)" --volume "$PWD:/case" emapr case.prm
FROM debian:12 AS build
WORKDIR /opt/emapr
# First alone, so that a change to the code keeps this layer.
COPY tools/common.sh tools/install tools/
RUN tools/install package
COPY . .
RUN cp "$(tools/package)" /opt/emapr.deb

FROM debian:12
COPY --from=build /opt/emapr.deb /tmp/
RUN apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends /tmp/emapr.deb \
    python3-h5py python3-meshio python3-mpi4py python3-netcdf4 \
 && rm -rf /tmp/emapr.deb /var/lib/apt/lists/*
RUN useradd --create-home emapr && install --directory --owner emapr /case
USER emapr
WORKDIR /case
ENTRYPOINT ["emapr"]
CMD ["--help"]
