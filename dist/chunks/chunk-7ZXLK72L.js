import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{c as o}from"./chunk-ROQCHU6N.js";function f(n){let{rule:i,severity:t,file:e,line:r,column:a,endLine:l,endColumn:s,excerpt:d,fix:g}=n,u=o(n);return{rule:i,severity:t,message:u,file:e,line:r,column:a,endLine:l,endColumn:s,fixable:g!==void 0,excerpt:d}}function c({path:n,findings:i,fixed:t,apks:e,builds:r}){return{path:n,findings:i.map(f),fixed:t,apks:e,leftOut:e&&r[0]?.leftOut}}function y(n){return`${JSON.stringify({packages:n.map(c)},null,2)}
`}export{c as a,y as b};
