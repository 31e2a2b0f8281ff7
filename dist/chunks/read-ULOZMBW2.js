import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{i as a,j as b,k as c}from"./chunk-NBM6TFWZ.js";import"./chunk-YK2J4HNQ.js";import"./chunk-UR3XIPAR.js";import"./chunk-YQQA7LU7.js";import"./chunk-GARVH5OP.js";import"./chunk-N6WRMEWW.js";import"./chunk-55CDFFVJ.js";export{b as builtPackage,a as contentsOf,c as readApk};
