ptf ~
TRANSMISSIVITY  PUMPING
~ transmissivity ~ ~ pumping    ~
