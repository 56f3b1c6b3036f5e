// A stand-in model: the steady drawdown 10 m and 100 m from a well, by Thiem's equation.
var files = new ActiveXObject("Scripting.FileSystemObject");
function column(text, width) {
  return ("          " + text).slice(-width);
}

var input = files.OpenTextFile("model.in");
input.ReadLine();
var values = input.ReadLine().match(/\S+/g);
var output = files.CreateTextFile("model.out");
output.WriteLine("DISTANCE  DRAWDOWN");
for (var r = 10; r <= 100; r *= 10) {
  var drawdown = values[1] / (6.283185 * values[0]) * Math.log(500 / r);
  output.WriteLine(column(r, 8) + column(drawdown.toFixed(6), 10));
}
output.Close();
