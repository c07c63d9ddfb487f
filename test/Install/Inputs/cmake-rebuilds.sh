# shellcheck shell=bash
# bash cmake-rebuilds.sh EXAMPLES GENERATOR, after install.sh.
set -ex

cp -r "$1/cmake" project
cmake -S project -B build -G "$2"
translates 2 cmake --build build
rtmpi translate project/door.rtm | cmp - build/door.pi
rtmpi compare project/door.rtm build/spaces/door.aut
not grep -e note: -e warning: log

# The tests follow an import, and one target renews the golden files of all folders.
mkdir project/sub
echo 'add_subdirectory(sub)' >>project/CMakeLists.txt
cat >project/sub/CMakeLists.txt <<'END'
rtmpi_golden_test(NAME new INPUT ../visitor.pi GOLDEN "new dir/v.aut"
                  OPTIONS $<0:--core> "$<1:--quiet;--Werror>" --state-map=maps/v.txt)
rtmpi_test(NAME claim INPUT ../door.rtm OPTIONS "--assert=always [lock] <unlock> true")
END
translates 0 cmake --build build
not ctest --test-dir build --output-on-failure >log
grep "v.aut' does not exist" log
grep '1 tests failed out of 4' log
cmake --build build --target rtmpi_update_golden >log 2>&1
not grep note: log
cmp "$1/cmake/golden/visitor.aut" project/golden/visitor.aut
test -s project/sub/maps/v.txt
ctest --test-dir build
sed -i 's/^locked -> closed/locked -> ajar/' project/door.rtm
not ctest --test-dir build --output-on-failure >log
grep '^fail: goes_on' log
grep '3 tests failed out of 4' log
cp "$1/cmake/door.rtm" project
translates 2 cmake --build build

# Nothing has changed.
translates 0 cmake --build build
touch project/CMakeLists.txt "${prefix:?}/bin/another-program"
translates 0 cmake --build build

# The input has.
sed -i 's/: unlock/: force/' project/door.rtm
translates 2 cmake --build build
grep force build/spaces/door.aut

# The options of one rule have; they now ask for a second file.
sed -i '/^rtmpi_golden/!s|--reduce=branching-bisim|--hide=force --declarations=more/door.mcrl2|' \
  project/CMakeLists.txt
translates 1 cmake --build build
not grep force build/spaces/door.aut
rm build/more/door.mcrl2
cmake --build build
test -s build/more/door.mcrl2
translates 0 cmake --build build

# The program has.
upgrade_rtmpi
translates 2 cmake --build build
translates 0 cmake --build build

# An import has. Once nothing imports the file, it may be deleted.
cat >>project/CMakeLists.txt <<'END'
rtmpi_translate(INPUT main.pi OUTPUT main.aut OPTIONS -I ../project/lib)
add_custom_target(main ALL DEPENDS main.aut)
END
mkdir project/lib
echo 'def Part = before;' >'project/lib/my part.pi'
echo 'import "my part.pi"; init Part;' >project/main.pi
translates 1 cmake --build build
translates 0 cmake --build build
sed -i s/before/after/ 'project/lib/my part.pi'
translates 1 cmake --build build
grep after build/main.aut
rm 'project/lib/my part.pi'
not cmake --build build >log 2>&1
grep 'error: cannot find' log
echo 'init alone;' >project/main.pi
translates 1 cmake --build build
# CMake's Makefiles remember every file that a depfile has ever named.
[[ $2 == Ninja ]] || { cmake --build build --target depend && cmake --build build; }
translates 0 cmake --build build

# A failure is reported, and not forgotten.
echo oops >>project/door.rtm
not cmake --build build >log 2>&1
grep 'door.rtm:[0-9]*:[0-9]*: error' log
not cmake --build build
