// A stand-in for a building model: demand COLD writes a year of daily heat loads in kW.
var files = new ActiveXObject("Scripting.FileSystemObject");
var cold = parseFloat(WScript.Arguments(0));
var peak = 0;
var output = files.CreateTextFile("load.csv");
output.WriteLine("day,load");
for (var day = 1; day <= 365; ++day) {
  var load = 40 + 160 * cold * (1 + Math.cos(6.283185 * (day - 20) / 365)) / 2;
  output.WriteLine(day + "," + load.toPrecision(9));
  peak = Math.max(peak, load);
}
output.Close();
WScript.Echo("peak " + peak.toPrecision(9));
