model Tank "A hot-water tank with an electric heater and a thermostat"
  parameter Real volume(unit = "m3", min = 0.01, max = 10) = 0.3 "Volume of water";
  parameter Real loss(unit = "W/K", min = 0) = 2.5 "Loss to the room";
  parameter Real heater(unit = "W", min = 0) = 2000 "Power of the heater";
  parameter Real setpoint(unit = "K") = 333.15 "Where the thermostat is half open";
  parameter Real mains(unit = "K") = 283.15 "Temperature of the cold water";
  input Real draw(unit = "kg/s", start = 0) "Hot water that is drawn";
  output Real T(unit = "K", start = 318.15, fixed = true) "Temperature of the tank";
  output Real power(unit = "W") "Electricity";
equation
  power = heater / (1 + exp((T - setpoint) / 0.5));
  volume * 1000 * 4186 * der(T) = power - loss * (T - 293.15) - draw * 4186 * (T - mains);
  annotation(experiment(StopTime = 86400, Interval = 60));
end Tank;
