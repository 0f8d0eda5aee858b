/** Publishers' layouts, with made-up figures. */
export const LAYOUTS = {
  prophet: `Output_Format,mpfile
NUMLINES,3
VARIABLE_TYPES,T1,I,T4,I,I,I,I,N,N,T4
!,SPCODE,POL_NUMBER,AGE_AT_ENTRY,SEX,POL_TERM_Y,DURATIONIF_M,INIT_POLS_IF,UNIT_FUND,PLAN
*,1,"0001",40,0,20,30,2.5,1000,"UL1"
x,1,"0002",41,1,20,30,1,9000,"UL1"
*,51,"0003",45,1,10,6,1,2000,"UL2"

##END##
`,
  ons: `National life tables: Testland
Period expectation of life,,,,,,,,,,,,
Males,,,,,,,Females,,,,,
age,mx,qx,lx,dx,ex,,age,mx,qx,lx,dx,ex
60,0.0101,0.01,1000,10,20,,60,0.005,0.004,1000,4,24
61,0.0203,0.02,990,20,19,,61,0.007,0.006,996,6,23
`,
  hmdRates: `Testland, Death rates (period 1x1), \tLast modified: 01 Jan 2026;  Methods Protocol: v6 (2017)

  Year          Age             Female            Male           Total
  2019         108             0.600000        0.700000        0.650000
  2019         109             0.700000        0.800000        0.750000
  2020         108             0.500000        0.750000        0.600000
  2020         109             0.800000        1.500000        0.900000
  2020         110+            1.200000               .        1.200000
`,
  retirementPlans: `Total dataset
,,Males,,,,Females,
Age,Employee,Healthy Annuitant,Disabled Retiree,,Employee,Healthy Annuitant,Disabled Retiree
49,0.001,,0.02,,0.0005,,0.01
50,0.002,0.004,0.03,,0.001,0.003,0.02
51,,0.005,0.04,,,0.0035,0.03
`,
  improvementScale: `Male improvement rates
Age,Year,,
,2020,2021,2022+
≤ 20,0.01,0.011,0.012
21,-0.002,0.003,0.004
`,
  bankShortEnd: `,"UK nominal spot curve, short end",,
,Maturity,,
months:,6,12,18
years:,0.5,1,1.5
#VALUE!,,,
29 Sep 2026,,3.8,3.75
30 Sep 2026,3.9,3.85,3.7
01 Oct 2026,,,
`,
  tickers: `Price,Close,Close,Volume,Volume
Ticker,AAA,BBB,AAA,BBB
Date,,,,
2024-01-02,100,50,1,1
2024-01-03,101,51,1,1
`,
};
