/** Rules that are known by name, each in its notation. */
export const NOTATIONS: Record<string, string> = {
  Life: 'B3/S23',
  HighLife: 'B36/S23',
  DayAndNight: 'B3678/S34678',
  Seeds: 'B2/S',
  BriansBrain: '/2/3',
  StarWars: '345/2/4',
  Bosco: 'R5,C0,M1,S34..58,B34..45,NM',
  Ulam: 'B1/S01234V',
  Snowflake: 'B1/S0123456H',
};

/** Named rules that no notation covers, as the text of a `.rule` file. */
export const TABLES: Record<string, string> = {
  Checkerboard: `@RULE Checkerboard
@TABLE
n_states:2
outside:2
neighborhood:vonNeumann
symmetries:none
var cell={0,1}
var a={0,1,2}
var b={a}
var w1={0,2}
var w2={w1}
var w3={w1}
var w4={w1}
var k1={1,2}
var k2={k1}
var k3={k1}
var k4={k1}
# The lower left corner turns black.
cell,a,b,2,2,1
# A cell flips if all its neighbours are like it.
0,w1,w2,w3,w4,1
1,k1,k2,k3,k4,0
`,
  WireWorld: `@RULE WireWorld
@TABLE
# 1 is the head of a spark, 2 its tail and 3 wire.
n_states:4
neighborhood:Moore
symmetries:permute
${[...'abcdefgh'].map((name) => `var ${name}={0,1,2,3}`).join('\n')}
${[...'ijklmn'].map((name) => `var ${name}={0,2,3}`).join('\n')}
1,a,b,c,d,e,f,g,h,2
2,a,b,c,d,e,f,g,h,3
# Wire beside one or two heads sparks.
3,1,a,i,j,k,l,m,n,1
`,
};
