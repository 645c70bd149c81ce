@echo off
rem Opens a command prompt in this folder, in which the programs are found from any other too.
set "PATH=%~dp0;%PATH%"
cd /d "%~dp0"
echo Try:  stl2gcode samples\yak130\fuselage.stl -o yak
echo and then:  start yak\report.html
cmd /k
