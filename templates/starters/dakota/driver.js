// A stand-in analysis driver: driver PARAMETERS RESULTS
var files = new ActiveXObject("Scripting.FileSystemObject");
var input = files.OpenTextFile(WScript.Arguments(0));
var v = {};
while (!input.AtEndOfStream) {
  var words = input.ReadLine().match(/\S+/g);
  v[words[1]] = parseFloat(words[0]);
}
var used = v.demand * 0.4 * (1 - Math.exp(-950 * v.pv / (0.4 * v.demand)));
var output = files.CreateTextFile(WScript.Arguments(1));
output.WriteLine((95 * v.pv + v.price * (v.demand - used)).toExponential(12) + " cost");
output.WriteLine((v.demand - used).toExponential(12) + " imports");
output.Close();
