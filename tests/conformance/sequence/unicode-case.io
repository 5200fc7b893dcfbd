# Case slots map letters beyond ASCII (model-written output)
"añb é" asUppercase println
"ÑΩЖ" asLowercase println
"élan" asCapitalized println
