import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var e="asustor-apk.json",r={levels:new Map,ignores:[],reservedPorts:[],excludes:()=>!1,attributesOf:()=>({})};export{e as a,r as b};
