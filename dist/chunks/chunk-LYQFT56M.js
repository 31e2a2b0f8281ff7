import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var e=["SIGINT","SIGTERM","SIGHUP"];async function t(i){let s=new AbortController,n,r=o=>{n=o,s.abort()};for(let o of e)process.on(o,r);try{return await i(s.signal)}finally{for(let o of e)process.off(o,r);n&&process.kill(process.pid,n)}}export{t as a};
