module.exports = { React: require('react'), server: require('react-dom/server') };
