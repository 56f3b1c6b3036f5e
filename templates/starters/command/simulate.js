// A stand-in simulator: the yearly cost of a house with PV.
var files = new ActiveXObject("Scripting.FileSystemObject");
var input = files.OpenTextFile(WScript.Arguments(0));
var v = {};
while (!input.AtEndOfStream) {
  var setting = input.ReadLine().split("=");
  v[setting[0]] = parseFloat(setting[1]);
}
var used = v.demand * 0.4 * (1 - Math.exp(-950 * v.pv / (0.4 * v.demand)));
var output = files.CreateTextFile("out.txt");
output.WriteLine("Total cost: " + (95 * v.pv + v.price * (v.demand - used)).toFixed(6) + " EUR");
output.Close();
