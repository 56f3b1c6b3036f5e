# All that builds Ballast, for any Linux and without root. docs/install.md has the commands.
name: ballast
channels:
  - conda-forge
dependencies:
  - gxx
  - cmake
  - ninja
  - pkg-config
  - cli11
  - coin-or-cbc
  - d3
  - eigen
  - fmt
  - libboost-headers
  - libhwy
  - libsqlite
  - minizip
  - muparser
  - nlohmann_json
  - pugixml
  - re2
  - tomlplusplus
  - xxhash
  - yaml
  - zlib
  - zstd
