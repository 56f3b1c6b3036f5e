// A stand-in for a supply model: dispatch HEAT_PUMP PEAK meets load.csv, with a boiler for the rest.
var files = new ActiveXObject("Scripting.FileSystemObject");
var pump = parseFloat(WScript.Arguments(0));
var peak = parseFloat(WScript.Arguments(1));
var power = 0;
var gas = 0;
var input = files.OpenTextFile("load.csv");
input.ReadLine();
while (!input.AtEndOfStream) {
  var load = parseFloat(input.ReadLine().split(",")[1]);
  var pumped = Math.min(load, pump);
  power += 24 * pumped / 3.2;
  gas += 24 * (load - pumped) / 0.9;
}
WScript.Echo("power " + power.toPrecision(9));
WScript.Echo("gas " + gas.toPrecision(9));
WScript.Echo("boiler " + Math.max(peak - pump, 0).toPrecision(9));
