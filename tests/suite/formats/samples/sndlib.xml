<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
  <networkStructure>
    <nodes><node id="A"/><node id="B"/><node id="C"/></nodes>
    <links>
      <link id="L1"><source>A</source><target>B</target>
        <preInstalledModule><capacity>10.0</capacity><cost>0</cost></preInstalledModule></link>
      <link id="L2"><source>B</source><target>C</target></link>
    </links>
  </networkStructure>
  <demands><demand id="D1"><source>A</source><target>C</target><demandValue>3.5</demandValue></demand></demands>
</network>
