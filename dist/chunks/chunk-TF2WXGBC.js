import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
function s(e){return{rules:e.map(({id:r,severity:l,summary:n,why:o,authority:u,installerErrors:t=[]})=>({id:r,severity:l,summary:n,why:o,authority:u,installerErrors:t}))}}export{s as a};
