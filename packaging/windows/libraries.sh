#!/usr/bin/env bash
# usage: libraries.sh CACHE
#
# Builds Ballast's dependencies for Windows, once, and prints the folder under CACHE that holds them.
# The sources are Debian 12's, from the mirror that this machine's apt uses. It needs no root.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
readonly release=bookworm
readonly packages=(clp coinor-cbc coinor-cgl coinor-osi coinutils fmtlib libyaml libzstd minizip
  muparser musl pugixml re2 sqlite3 xxhash zlib)

recipe=$(cat "$0" "$here/toolchain.cmake" "$here"/libraries/* | sha256sum)
prefix=$1/windows-${recipe:0:12}
work=$prefix.work

# Uses package lists of its own, since the system's seldom name the sources.
download() {
  local mirror package
  # shellcheck disable=SC2016
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sort -u | sed -n 1p)
  if [[ -z $mirror ]]; then
    echo "dev: the Windows build needs Debian's source packages, and apt lists no Debian mirror;" \
      "run apt-get update, on Debian" >&2
    exit 1
  fi
  mkdir -p "$work/apt/partial" "$work/sources"
  echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $release main" \
    >"$work/sources.list"
  local apt=(apt-get -qq -o "Dir::Etc::SourceList=$work/sources.list" -o Dir::Etc::SourceParts=-
    -o "Dir::State::Lists=$work/apt" -o "Dir::Cache=$work/apt" -o "APT::Sandbox::User=$(id -un)"
    -o Acquire::Retries=3)
  "${apt[@]}" update
  cd "$work/sources"
  "${apt[@]}" source --download-only --only-source "${packages[@]}" glibc
  for package in "${packages[@]}"; do
    dpkg-source --no-check -x "$package"_*.dsc "$package"
    install -Dm644 "$package/debian/copyright" "$prefix/share/licences/$package"
  done
  # Four files, which have Sun's own licence at their top.
  mkdir sun
  tar -xf glibc_*.orig.tar.xz -C sun --strip-components=4 --wildcards \
    '*/sysdeps/ieee754/dbl-64/s_'{erf,expm1,log1p,tanh}.c
  sed -n '/Copyright/,/=====/p' sun/s_erf.c >"$prefix/share/licences/fdlibm"
}

# Debian's sources leave out the files that are made from others.
generate_sources() {
  make -s -C "$work/sources/sqlite3" -f Makefile.linux-gcc TOP="$work/sources/sqlite3" BCC=gcc sqlite3.c
  make -s -C "$work/sources/re2" REBUILD_TABLES=1 re2/{perl_groups,unicode_casefold,unicode_groups}.cc
}

# Libraries that are only headers are the same for every system, so this machine's are taken.
copy_headers() {
  local name
  mkdir -p "$prefix/include" "$prefix/share/cmake"
  for name in boost CLI eigen3 hwy nlohmann toml++; do cp -rL "/usr/include/$name" "$prefix/include"; done
  cp -r /usr/share/cmake/{CLI11,nlohmann_json} "$prefix/share/cmake"
  cp -r /usr/share/eigen3 "$prefix/share"
  for name in libboost-dev libcli11-dev libeigen3-dev libhwy-dev nlohmann-json3-dev libtomlplusplus-dev \
    gcc-mingw-w64-base mingw-w64-common; do
    # Some container images leave the documents out.
    [[ ! -e /usr/share/doc/$name/copyright ]] ||
      cp "/usr/share/doc/$name/copyright" "$prefix/share/licences/$name"
  done
}

if [[ ! -e $prefix/complete ]]; then
  echo "dev: building the libraries for Windows in $prefix; this is done once" >&2
  rm -rf "$prefix" "$work"
  mkdir -p "$work"
  (
    trap 'tail -n 40 "$work/log" >&3' ERR
    set -E
    download
    generate_sources
    copy_headers
    cmake -S "$here/libraries" -B "$work/build" -G Ninja --toolchain "$here/toolchain.cmake" \
      -DSOURCES="$work/sources" -DCMAKE_INSTALL_PREFIX="$prefix"
    cmake --build "$work/build" -j "$(nproc)" --target install
  ) 3>&2 >"$work/log"
  rm -rf "$work"
  touch "$prefix/complete"
fi
echo "$prefix"
