import { testVerdicts } from "../support/verdicts.js";

testVerdicts("checker-hard");
