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

const variables = (names: string, states: string) => [...names].map((name) => `var ${name}={${states}}`).join('\n');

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
${variables('abcdefgh', '0,1,2,3')}
${variables('ijklmn', '0,2,3')}
1,a,b,c,d,e,f,g,h,2
2,a,b,c,d,e,f,g,h,3
# Wire beside one or two heads sparks.
3,1,a,i,j,k,l,m,n,1
`,
  LifeHistory: `@RULE LifeHistory
@TABLE
# Life, in which the odd states are alive. 2 has lived, 3 to 5 are marked, and 6 is a wall.
n_states:7
neighborhood:Moore
symmetries:permute
${variables('abcdefgh', '0,1,2,3,4,5,6')}
${variables('ijk', '1,3,5')}
${variables('mnopqr', '0,2,4,6')}
var plain={0,2}
var marked={3,5}
var live={1,3,5}
# A wall kills its neighbours.
1,6,a,b,c,d,e,f,g,2
marked,6,a,b,c,d,e,f,g,4
# Otherwise a cell is born of three neighbours, and lives on with two or three.
plain,i,j,k,m,n,o,p,q,1
4,i,j,k,m,n,o,p,q,3
live,i,j,k,m,n,o,p,q,live
live,i,j,m,n,o,p,q,r,live
1,a,b,c,d,e,f,g,h,2
marked,a,b,c,d,e,f,g,h,4
`,
};
