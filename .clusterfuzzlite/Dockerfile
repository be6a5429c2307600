FROM gcr.io/oss-fuzz-base/base-builder
# The image's own {fmt} may be older than the code needs, and only its headers are used.
RUN apt-get update && apt-get install -y --no-install-recommends ninja-build zip && \
    git clone --depth 1 --branch 9.1.0 https://github.com/fmtlib/fmt /opt/fmt && \
    cmake -S /opt/fmt -B /opt/fmt/build -DFMT_TEST=OFF -DFMT_DOC=OFF && \
    cmake --build /opt/fmt/build --target install
COPY . $SRC/heapvet
WORKDIR $SRC/heapvet
COPY .clusterfuzzlite/build.sh $SRC/
