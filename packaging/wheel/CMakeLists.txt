# Fills a wheel from BALLAST_TREE, where the program is built already, so that it is not compiled again.
cmake_minimum_required(VERSION 3.25)
project(ballast_wheel LANGUAGES NONE)

add_custom_target(ballast)
install(CODE "
  execute_process(COMMAND [[${CMAKE_COMMAND}]] --install [[${BALLAST_TREE}]] --component wheel --strip
                  --prefix \"\${CMAKE_INSTALL_PREFIX}\" COMMAND_ERROR_IS_FATAL ANY)" COMPONENT wheel)
